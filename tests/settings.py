from rivetsite.settings import *  # noqa: F403
