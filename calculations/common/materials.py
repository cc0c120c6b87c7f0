"""Tables of materials."""

from django.utils.translation import gettext_lazy as _

STEELS = {"st2": _("steel St2"), "st3": _("steel St3")}
HOLE_MAKING = {"punched": _("punched"), "drilled": _("drilled")}

# In MPa. Some printed copies of this table have the tension and shear rows transposed.
SHEET_TENSION = {"st2": 140, "st3": 160}
SHEET_SHEAR = {"st2": 90, "st3": 100}
RIVET_SHEAR = {"punched": 100, "drilled": 140}
BEARING = {("st2", "punched"): 240, ("st2", "drilled"): 280, ("st3", "punched"): 280, ("st3", "drilled"): 320}

AIRCRAFT_MATERIALS = {
    "steel-10": _("steels 10 and 15"),
    "20g2": _("steel 20Г2"),
    "30khma": _("steels 30ХМА, 12Х18Н9Т, 12Х18Н10Т"),
    "v65": _("alloy В65"),
    "amg5p": _("alloy АМг5П"),
    "d18": _("alloy Д18"),
    "d19p": _("alloy Д19П"),
}
AIRCRAFT_DIAMETERS = (2, 2.6, 3, 3.5, 4, 5, 6, 7, 8, 10)
_BREAKING_FORCES = {
    "steel-10": (1.1, 1.8, 2.4, 3.2, 4.2, 6.5, 9.4, 12.8, 16.8, 26.2),
    # 13.0 is as tabulated, on the safe side; the rest of the row suggests 13.9.
    "20g2": (None, None, None, 4.7, 6.2, 9.6, 13.0, 18.9, 24.6, 38.5),
    "30khma": (1.4, 2.3, 3.1, 4.2, 5.4, 8.5, 12.2, None, None, None),
    "v65": (None, 1.3, 1.7, 2.4, 3.1, 4.8, 6.9, 9.4, 12.1, 18.9),
    "amg5p": (0.5, 0.8, 1.1, 1.5, 2.0, 3.1, 4.4, 6.0, 7.9, 12.3),
    "d18": (0.6, 1.0, 1.3, 1.8, 2.3, 3.7, 5.3, None, None, None),
    "d19p": (None, 1.5, 1.9, 2.6, 3.5, 5.4, 7.8, 10.2, 13.3, None),
}
BREAKING_FORCES: dict[str, dict[float, float]] = {
    material: {d: force for d, force in zip(AIRCRAFT_DIAMETERS, forces, strict=True) if force}
    for material, forces in _BREAKING_FORCES.items()
}
"""In kN, in single shear, by material and diameter. A size that is not made is absent."""
