"""Mistakes that the marking recognises. A hint names the slip and never gives an answer."""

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
    is_rule: bool = False
    """A rule of design that the student's own choice breaks: a fact, where a slip is a guess."""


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
BOTH_HEADS = Slip("both-heads", _("Each rivet is counted twice, but both its heads carry the same force."), "shear")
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


def _rule(key: str, hint: Text) -> Slip:
    return Slip(key, hint, "design", is_rule=True)


NOT_WHOLE = _rule("not-whole", _("A count must be a whole number."))
WASTEFUL = _rule("wasteful", _("This is over three times what the seam needs."))
DIAMETER_OUT_OF_PROPORTION = _rule(
    "diameter-out-of-proportion",
    _(
        "The diameter does not suit the sheet: it should be about twice the sheet's thickness in single shear, "
        "and one and a half times in double shear."
    ),
)
DIAMETER_NOT_MADE = _rule("diameter-not-made", _("Rivets are not made in this size: take one of the standard series."))
DIAMETER_TOO_SMALL = _rule("diameter-too-small", _("Rivets of this diameter fail in shear or in bearing."))
DIAMETER_NEEDLESS = _rule("diameter-needless", _("A smaller standard rivet is strong enough, and suits the sheet."))
COVER_TOO_THIN = _rule("cover-too-thin", _("Each of two cover plates must be at least 0.8 of the sheet's thickness."))
PART_TOO_THIN = _rule("part-too-thin", _("This part carries the whole force, so it must be no thinner than the sheet."))
TOO_FEW_RIVETS = _rule("too-few-rivets", _("So few rivets fail in shear or in bearing."))
SINGLE_RIVET = _rule("single-rivet", _("A seam needs at least two rivets, or the parts can turn."))
ROWS_DO_NOT_MATCH = _rule(
    "rows-do-not-match",
    _("The count does not match the rows: each must hold rivets, and no more than the holes in one cross-section."),
)
PITCH_OUT_OF_PROPORTION = _rule("pitch-out-of-proportion", _("The pitch must be from three to six rivet diameters."))
SHANK_OUT_OF_PROPORTION = _rule(
    "shank-out-of-proportion", _("The head takes about 1.5 diameters of shank: from 1.4 to 1.7.")
)
ROWS_TOO_CLOSE = _rule("rows-too-close", _("The rows must be at least 0.6 of the pitch apart."))
ROW_DOES_NOT_FIT = _rule(
    "row-does-not-fit", _("The rivets do not fit in this width with one and a half diameters to each side.")
)
SHEET_TOO_NARROW = _rule("sheet-too-narrow", _("At this width the net section fails in tension."))
EDGE_OUT_OF_PROPORTION = _rule(
    "edge-out-of-proportion", _("The edge must be at least 2 diameters from punched holes, and 1.65 from drilled ones.")
)
EDGE_TOO_SHORT = _rule("edge-too-short", _("At this distance the sheet's edge fails in shear."))

STANDARD = {slip.key: slip for slip in list(globals().values()) if isinstance(slip, Slip)}
"""Those, and the ones that can be made in any formula. A handout's own are known only to its worksheet."""
