"""The student's photos, as the report's appendix."""

from collections.abc import Mapping, Sequence

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations.blocks import Picture
from calculations.formatting import NBSP
from calculations.markup import literal
from reports.attachments import FIGURE_ROOM, Attachments
from reports.blocks import figure_html

Photos = Sequence[tuple[str, str]]
"""Each one's id and caption."""


def _number(place: int) -> str:
    return _("A.%(number)s") % {"number": place}


def appendix_html(photos: Photos, pictures: Mapping[str, str | bytes]) -> SafeString:
    """`pictures` gives each photo's address or bytes, by its id."""
    # A page of handwriting must stay readable.
    attachments, figures = Attachments(pictures, photo_room=FIGURE_ROOM), []
    for place, (key, typed) in enumerate(photos, 1):
        caption = literal(typed.rstrip(". ")) or _("Photograph of the work")
        image = attachments.picture_or_place(Picture("", key, caption, is_photo=True))
        name = _("Figure %(number)s") % {"number": _number(place)}
        figures.append(figure_html(image, "", f"{name} — {caption}"))
    return SafeString("".join(figures))


def appendix_mention(photos: Photos) -> str:
    names = {"first": NBSP + _number(1), "last": _number(len(photos))}
    if len(photos) > 1:
        return _("Photographs of the work are given in Appendix A (figures%(first)s–%(last)s).") % names
    return _("A photograph of the work is given in Appendix A (figure%(first)s).") % names if photos else ""
