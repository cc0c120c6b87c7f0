"""What students will measure. It is asked before generating, as it decides where a variant's sizes come from."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.measuring import SCATTER, USUAL_TOLERANCE
from rivetsite.courses.inventory.shelf import with_measuring
from rivetsite.courses.models import Assignment, Lab
from rivetsite.courses.models.problems import find_problem
from rivetsite.courses.tasks import offers_specimen


class Way(models.TextChoices):
    PIECES = "ours", _("Our specimens: the variants take their sizes and differ in load")
    BROWSER = "browser", _("On the screen, with a caliper and a ruler")
    PAPER = "paper", _("A drawing to print and measure")
    NOTHING = "nothing", _("Nothing: the variant gives every size")
    INVENTED = "real", _("Generated sizes: for the screen, for paper, or for specimens that we will make")
    READINGS = "readings", _("What the handout says, with no numbered specimen")


def ways_for(lab: Lab, assignment: Assignment | None, *, has_pieces: bool) -> list[Way]:
    """The likeliest first. None where there is nothing to ask."""
    keys = with_measuring((assignment or lab).problems) if lab.measured else []
    ours = [Way.PIECES] if has_pieces else []
    if all(find_problem(key).source for key in keys):
        return [*ours, Way.READINGS] if ours and keys else []
    if assignment is None:
        return [*ours, Way.INVENTED]
    present = Way(assignment.specimen)
    if assignment.allocations.exists():
        # Students are at work already, and the setting is theirs too.
        return [*ours, present] if present == Way.INVENTED else [present]
    virtual = [way for way in (Way.BROWSER, Way.PAPER) if any(offers_specimen(key, way) for key in keys)]
    return sorted([*ours, *virtual, Way.NOTHING], key=lambda way: way != present)


def margin_for(assignment: Assignment | None, way: str) -> float:
    """The percentage by which a student's sizes may be off the variant's, with no verdict turning on it."""
    if assignment is None:
        return USUAL_TOLERANCE
    is_scattered = assignment.scatter and way in (Way.BROWSER, Way.PAPER)
    return assignment.measuring_tolerance + (SCATTER if is_scattered else 0)


def adopt(assignment: Assignment, way: str) -> None:
    """Leaves the setting alone once students have variants."""
    if way and not assignment.allocations.exists():
        assignment.specimen = way if way in Assignment.Specimen.values else Assignment.Specimen.REAL
        assignment.save(update_fields=["specimen"])
