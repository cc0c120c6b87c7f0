"""The main lab's joint as it is built: its scheme, its dimensions and what is amiss with them."""

from calculations.blocks import Span
from calculations.common.rivets import LEAST_RIVETS, PITCH_RULE, millimetres, remark_on_diameter, remark_on_pitch
from calculations.expressions import Quantity
from calculations.problem import Rule
from calculations.sections import Channel
from calculations.tolerance import at_most
from calculations.translating import gettext as _
from calculations.units import MILLIMETRE
from calculations.worksheet import Worksheet

EDGE_DISTANCE, HEAD_WIDTH = 2, 1.6
"""In rivet diameters."""


def _web_cut_through(channel: Channel, holes: int, d: float) -> str | None:
    if at_most(channel.h, holes * d):
        return _(
            "The holes of one cross-section (%(holes)s) do not fit in the web of channel %(channel)s: "
            "the diameter must be under %(limit)s."
        ) % {"holes": holes, "channel": channel.name, "limit": millimetres(round(channel.h / holes, 2))}
    return None


def _gusset_cut_through(holes: int, d: float, gusset_width: float) -> str | None:
    if at_most(gusset_width, holes * d):
        return _("The holes leave nothing of the gusset: its width must exceed k·d = %(limit)s.") % {
            "limit": millimetres(holes * d)
        }
    return None


RULES = (Rule("d", _web_cut_through), PITCH_RULE, Rule("gusset_width", _gusset_cut_through))


def describe_joint(sheet: Worksheet) -> None:
    d, n, holes = (sheet.values[key] for key in ("d", "n", "holes"))
    edge = sheet.geometry["edge"] = Quantity("c", EDGE_DISTANCE * d, MILLIMETRE, exact=True)
    sheet.heading(_("Scheme and dimensions of the joint"))
    sheet.say(
        _(
            "The distance from the end rivets to the edge is not measured: by the rule for placing rivets it is "
            "taken as $c$ = 2$d$ = %(edge)s."
        )
        % {"edge": sheet.show(edge)}
    )
    legend = _("1 — bar; 2 — gusset; 3 — rivets")
    if n < holes:
        legend += "; " + _("4 — hole with no rivet")
    sheet.figure(
        "joint",
        lead=_("Figure {number} shows the joint to scale."),
        caption=_("Riveted joint of the truss bar and the gusset"),
        legend=legend,
    )
    sheet.table(
        lead=_("The dimensions of the parts are given in table {number}."),
        caption=_("Dimensions of the parts"),
        columns=((_("Part"), 3), (_("Dimension"), 5), (_("Value"), 2)),
        rows=(
            (Span(_("Rivets"), rows=3), _("Diameter $d$, mm"), sheet["d"]),
            (_("Number $n$"), sheet["n"]),
            (_("Pitch $t$, mm"), sheet["pitch"]),
            (_("Bar"), _("Section number (two channels)"), sheet.values["channel"].name),
            (Span(_("Gusset"), rows=2), _("Thickness $δ$, mm"), sheet["gusset_thickness"]),
            (_("Width $b$, mm"), sheet["gusset_width"]),
        ),
    )


def remark_on_joint(sheet: Worksheet) -> None:
    channel, d, n, holes, pitch, width = (
        sheet.values[key] for key in ("channel", "d", "n", "holes", "pitch", "gusset_width")
    )
    remark_on_diameter(sheet, d, sheet.values["gusset_thickness"], shear_planes=2)
    remark_on_pitch(sheet, pitch, d)
    if n > holes and not at_most(HEAD_WIDTH * d, pitch):
        text = _(
            "The heads of neighbouring rivets overlap, so the rivets cannot be set: a head is about 1.6$d$ = %(head)s "
            "across, and the pitch is %(pitch)s."
        )
        sheet.remark(text % {"head": millimetres(HEAD_WIDTH * d), "pitch": millimetres(pitch)})
    if n < holes:
        text = _(
            "The joint has fewer rivets ($n$ = %(n)s) than holes in one cross-section ($k$ = %(holes)s): all the "
            "holes are deducted and drawn, the spare ones empty."
        )
        sheet.remark(text % {"n": n, "holes": holes})
    if n < LEAST_RIVETS:
        sheet.remark(_("On a single rivet the bar can turn: a joint should have at least two."))
    _remark_on_cross_section(sheet, channel.h - 2 * channel.t)
    if width < channel.h:
        text = _("The gusset, %(width)s wide, is narrower than the channel is high (%(h)s).")
        sheet.remark(text % {"width": millimetres(width), "h": millimetres(channel.h)})


def _remark_on_cross_section(sheet: Worksheet, web: float) -> None:
    d, holes = sheet.values["d"], sheet.values["holes"]
    room = min(web, sheet.values["gusset_width"])
    if not at_most(holes * d, web):
        needed, room = holes * d, web
        text = _(
            "The holes of one cross-section ($k$ = %(holes)s) reach into the flanges of the channel: they take "
            "%(needed)s, and the flanges are %(room)s apart."
        )
    elif not at_most(needed := HEAD_WIDTH * holes * d, room):
        text = _(
            "The heads of the rivets of one cross-section ($k$ = %(holes)s) do not fit in it: at about 1.6$d$ each "
            "they take %(needed)s, and there is %(room)s."
        )
    elif not at_most(needed := 2 * holes * d, room):
        text = _(
            "The rivets of one cross-section ($k$ = %(holes)s) stand closer than 2$d$, with little room for their "
            "heads: they need %(needed)s, and there is %(room)s."
        )
    else:
        return
    sheet.remark(text % {"holes": holes, "needed": millimetres(needed), "room": millimetres(room)})
