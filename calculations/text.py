from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from django.utils.functional import _StrPromise

# A string, or one that is translated only when it is shown.
Text: TypeAlias = "str | _StrPromise"
