"""Numbers as they are printed: half rounds up, and the decimal mark follows the language."""

from decimal import ROUND_HALF_UP, Context, Decimal

from django.utils.translation import get_language

NBSP = "\u00a0"
_WIDE = Context(prec=400)


def rounded(value: float, decimals: int) -> Decimal:
    # Fourteen digits drop float noise first, so that 2.675 rounds up as it does on paper.
    exact = Decimal(f"{value:.14g}")
    return exact.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP, _WIDE) + 0


def format_number(value: float, decimals: int | None = None) -> str:
    """With no `decimals`, prints the digits that the value has, up to ten."""
    text = f"{Decimal(f'{value:.10g}') + 0 if decimals is None else rounded(value, decimals):f}"
    mark = "," if (get_language() or "").startswith("ru") else "."
    return text.replace(".", mark).replace("-", "−")
