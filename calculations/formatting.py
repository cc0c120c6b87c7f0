"""Numbers as they are printed: half rounds up, and the decimal mark follows the language."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from django.utils.translation import get_language

NBSP = "\u00a0"
PLAIN_FROM, PLAIN_BELOW = -3, 5
"""The powers of ten between which a number reads best with no power."""
_WIDE = Context(prec=700)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def in_russian() -> bool:
    return (get_language() or "").startswith("ru")


def superscript(power: int) -> str:
    return str(power).translate(_SUPERSCRIPTS)


def ten_to(power: int) -> str:
    return "10" if power == 1 else "10" + superscript(power)


@lru_cache(maxsize=1024)
def order_of(value: float) -> int:
    """The power of ten of the first digit; 0 for zero."""
    return Decimal(f"{value:.14g}").adjusted() if value else 0


@lru_cache(maxsize=1024)
def decimals_of(value: float, digits: int = 10) -> int:
    """Where the last of its first digits that is not zero stands: 2 for 0.25, −3 for 7000."""
    return -int(Decimal(f"{value:.{digits}g}").normalize().as_tuple().exponent)


@lru_cache(maxsize=1024)
def rounded(value: float, decimals: int) -> Decimal:
    # Fourteen digits drop float noise first, so that 2.675 rounds up as it does on paper.
    exact = Decimal(f"{value:.14g}")
    return exact.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP, _WIDE) + 0


def format_number(value: float, decimals: int | None = None) -> str:
    """With no `decimals`, prints the digits that the value has, up to ten."""
    return _localised(Decimal(f"{value:.10g}") + 0 if decimals is None else rounded(value, decimals))


def _localised(number: Decimal) -> str:
    text = f"{number:f}".replace("-", "−")
    return text.replace(".", ",") if "." in text and in_russian() else text


def with_power(value: float, decimals: int, power: int | None = None) -> str:
    """Rounded to `decimals`, which may be negative, and written as 2,1·10⁵. With no `power`, only where that helps."""
    number = rounded(value, decimals)
    if power is None:
        power = 0 if not number or PLAIN_FROM <= number.adjusted() < PLAIN_BELOW else number.adjusted()
    if not (power and number):
        return format_number(float(number), 0 if power else max(decimals, 0))
    mantissa = number.scaleb(-power).quantize(Decimal(1).scaleb(-max(decimals + power, 0)), context=_WIDE)
    return f"{_localised(mantissa)}·{ten_to(power)}"


def significant(value: float, digits: int = 4) -> str:
    """With no trailing zeros. Whole digits are rounded away only under a power of ten."""
    decimals = digits - 1 - order_of(value)
    number = float(rounded(value, max(decimals, 0) if order_of(value) < PLAIN_BELOW else decimals))
    return with_power(number, decimals_of(number, 14)) if math.isfinite(number) else f"{value:.{digits}g}"
