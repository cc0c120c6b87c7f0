"""User names made from people's names, such as elkin.pi."""

import re
from collections.abc import Iterable, Iterator
from itertools import count

from anyascii import anyascii

from rivetsite.accounts.models import User


def free_usernames(people: Iterable[User]) -> Iterator[str]:
    taken = {name.lower() for name in User.objects.values_list("username", flat=True)}
    for person in people:
        parts = (person.last_name, person.first_name[:1] + person.middle_name[:1])
        stem = ".".join(filter(None, (re.sub("[^a-z]", "", anyascii(part).lower())[:20] for part in parts))) or "user"
        numbered = (stem + (str(number) if number > 1 else "") for number in count(1))
        name = next(name for name in numbered if name not in taken)
        taken.add(name)
        yield name
