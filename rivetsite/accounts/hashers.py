from django.contrib.auth.hashers import Argon2PasswordHasher


class ClassroomHasher(Argon2PasswordHasher):
    """Argon2id at the cost OWASP recommends. Django's 100 MB a hash would run a small server out of memory when a
    whole class signs in at once.
    """

    memory_cost, time_cost, parallelism = 19 * 1024, 2, 1
