"""The reference tables, from the same figures that the problems use."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations.common import materials, welds
from calculations.common.seams import KINDS
from calculations.common.sizes import RIVET_DIAMETERS
from calculations.formatting import format_number
from calculations.problems.seam_design import TRIAL_FACTORS
from calculations.sections import angles, channels
from calculations.text import Text


@dataclass(frozen=True)
class Table:
    caption: str
    columns: Sequence[str]
    rows: Sequence[tuple[Text, list[str]]]


def _table(caption: str, columns: Iterable[str], rows: Iterable[tuple[Text, Iterable[float | None]]]) -> Table:
    shown = [(name, ["—" if value is None else format_number(value) for value in values]) for name, values in rows]
    return Table(caption, list(columns), shown)


def _channels() -> Table:
    return _table(
        _("Channels to GOST 8240-97: height $h$, flange width $b$, web $s$ and flange $t$ in mm; area $A$ in cm²"),
        ("№", "$h$", "$b$", "$s$", "$t$", "$A$"),
        ((each.name, (each.h, each.b, each.s, each.t, each.area)) for each in channels()),
    )


def _angles() -> Table:
    return _table(
        _("Equal angles to GOST 8509-93: distance from the heel to the centroid $z_{0}$ in mm; area $A$ in cm²"),
        ("$b$×$t$", "$z_{0}$", "$A$"),
        ((each.name, (each.z0, each.area)) for each in angles()),
    )


def _allowables() -> Table:
    steels, making = materials.STEELS, materials.HOLE_MAKING
    rows = [
        (_("Sheet in tension"), [materials.SHEET_TENSION[steel] for steel in steels]),
        (_("Sheet in shear"), [materials.SHEET_SHEAR[steel] for steel in steels]),
    ]
    for way, name in making.items():
        rows.append((_("Rivet in shear, holes %(made)s") % {"made": name}, [materials.RIVET_SHEAR[way]] * len(steels)))
    for way, name in making.items():
        rows.append(
            (_("Bearing, holes %(made)s") % {"made": name}, [materials.BEARING[steel, way] for steel in steels])
        )
    return _table(
        _("Allowable stresses under a static load, MPa"), (_("Kind of load"), *map(str, steels.values())), rows
    )


def _trial_factors() -> Table:
    return _table(
        _("Trial strength factor $φ$"),
        (_("Kind of seam"), _("One row"), _("Two rows")),
        ((KINDS[kind], factors) for kind, factors in TRIAL_FACTORS.items()),
    )


def _diameters() -> Table:
    return _table(
        _("The usual series of rivet diameters"),
        ("$d$, " + _("mm"), "$πd$²/4, " + _("mm²")),
        ((format_number(d), [round(math.pi * d * d / 4, 1)]) for d in RIVET_DIAMETERS),
    )


def _breaking_forces() -> Table:
    sizes = materials.AIRCRAFT_DIAMETERS
    return _table(
        _("Breaking force of one rivet in single shear, kN, by diameter in mm. A dash is a size that is not made"),
        (_("Material"), *map(format_number, sizes)),
        ((name, map(materials.BREAKING_FORCES[key].get, sizes)) for key, name in materials.AIRCRAFT_MATERIALS.items()),
    )


def _weld_factors() -> Table:
    return _table(
        _("Factor $ψ$: a weld's allowable stress as a share of the base metal's in tension"),
        (_("Welding process"), _("tension"), _("compression"), _("shear")),
        ((name, welds.FACTORS[key].values()) for key, name in welds.PROCESS.choices.items()),
    )


TABLES: dict[str, Callable[[], Table]] = {
    "channels": _channels,
    "angles": _angles,
    "allowables": _allowables,
    "trial-factors": _trial_factors,
    "diameters": _diameters,
    "breaking-forces": _breaking_forces,
    "weld-factors": _weld_factors,
}
