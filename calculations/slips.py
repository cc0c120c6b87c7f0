"""Mistakes that the marking recognises. A hint names the slip and never gives a number."""

from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from calculations.text import Text


@dataclass(frozen=True)
class Slip:
    key: str
    hint: Text = field(compare=False)
    topic: str
    """The handbook's page on it."""
    handout: bool = False
    """Printed handouts give the formula in this form."""


SHEAR_PLANE = Slip("shear-plane", _("A shear plane is missed: count the places where one rivet is cut."), "shear")
RADIUS = Slip("radius", _("The radius and the diameter are mixed up."), "shear")
KILONEWTONS = Slip("kilonewtons", _("Kilonewtons and newtons are not converted."), "units")
SQUARE_CENTIMETRES = Slip(
    "square-centimetres", _("Square centimetres are not converted to square millimetres."), "units"
)
ONE_CHANNEL = Slip("one-channel", _("Only one channel is counted, but the bar has two."), "tension")
HOLES_KEPT = Slip("holes-kept", _("The holes are not deducted from the section."), "tension")
ALL_HOLES = Slip("all-holes", _("All the holes are deducted, not only those of one cross-section."), "tension")
FLANGE = Slip("flange", _("The flange's thickness is taken, but the rivets pass through the web."), "bearing")
THICKER_SHEET = Slip("thicker-sheet", _("The thicker part is taken, but the thinner one is crushed first."), "bearing")
LARGER_CAPACITY = Slip("larger-capacity", _("The stronger condition is taken, but the weaker one governs."), "seams")
ROUNDED_DOWN = Slip("rounded-down", _("The count is rounded down. It must be rounded up."), "seams")
ONE_SIDE = Slip("one-side", _("One side of the butt is taken for both: each side carries the whole force."), "seams")
LEG = Slip("leg", _("The leg is taken for the throat, where the weld is thinnest."), "welds")
HEEL_AND_TOE = Slip(
    "heel-and-toe", _("The heel and the toe are swapped: the weld nearer the centroid is longer."), "welds"
)

HANDOUT_SHEAR_AREA = Slip(
    "handout-shear-area",
    _(
        "This follows a printed handout, which leaves out the shear planes. Each rivet is cut on both faces of the "
        "gusset."
    ),
    "shear",
    handout=True,
)
HANDOUT_ONE_WEB = Slip(
    "handout-one-web",
    _("This follows a printed handout, which counts one web. The rivets bear on both."),
    "bearing",
    handout=True,
)
HANDOUT_GUSSET_BEARS = Slip(
    "handout-gusset-bears",
    _("This follows a printed handout, which always takes the gusset. Here the two webs are thinner."),
    "bearing",
    handout=True,
)

BY_KEY = {slip.key: slip for slip in list(globals().values()) if isinstance(slip, Slip)}
"""The built-in problems' slips, each with a page in the handbook."""

UNCONVERTED = Slip("unconverted", _("A unit is not converted: check the units of the values and of the answer."), "")
PER_CENT = Slip("per-cent", _("Per cent and a plain ratio are mixed up."), "")
DEGREES = Slip("degrees", _("Degrees and radians are mixed up."), "")
ROUNDED_WRONGLY = Slip("rounded-wrongly", _("The value is rounded the wrong way."), "")
NOT_ROUNDED = Slip("not-rounded", _("The value is not rounded as the formula asks."), "")
OTHER_CASE = Slip("other-case", _("The formula of the other case is taken: check which condition holds."), "")
SIGN = Slip("sign", _("The sign is wrong."), "")

STANDARD = {slip.key: slip for slip in list(globals().values()) if isinstance(slip, Slip)}
"""Those, and the ones that can be made in any formula. A handout's own are known only to its worksheet."""
