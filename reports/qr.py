import segno
from django.utils.safestring import SafeString

QUIET_ZONE = 2


def qr_svg(text: str, millimetres: float) -> SafeString:
    """One filled path, so that it stays sharp and small in a PDF."""
    code = segno.make_qr(text, error="m")
    runs = []
    for y, row in enumerate(code.matrix):
        start = None
        for x, dark in enumerate((*row, 0)):
            if dark and start is None:
                start = x
            elif not dark and start is not None:
                runs.append(f"M{start} {y}L{x} {y}L{x} {y + 1}L{start} {y + 1}Z")
                start = None
    side = len(code.matrix) + 2 * QUIET_ZONE
    return SafeString(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{millimetres}mm" height="{millimetres}mm" '
        f'viewBox="-{QUIET_ZONE} -{QUIET_ZONE} {side} {side}"><path d="{"".join(runs)}"/></svg>'
    )
