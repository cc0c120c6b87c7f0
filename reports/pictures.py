"""Makes an uploaded picture fit to be stored and printed: a plain JPEG or PNG of modest size."""

import io
from contextlib import suppress
from functools import cache

from django.utils.translation import gettext as _
from PIL import ExifTags, Image, ImageCms, ImageFile, ImageOps, UnidentifiedImageError

MAX_MEGABYTES = 20
MAX_MEGAPIXELS = 52
LONGEST_SIDE = 2000
"""Pixels: 300 to the inch across the page."""
LARGEST_PNG = 1_500_000

_FORMATS = ("JPEG", "PNG", "WEBP", "GIF", "BMP", "HEIF")
_FROM_CAMERAS = ("JPEG", "MPO", "HEIF")


class PictureError(ValueError):
    """Its text is for the person who sent the file."""


def prepare_picture(data: bytes) -> bytes:
    """Upright, shrunk, opaque and with no metadata. Line art comes back as PNG, and all else as JPEG."""
    if not data:
        raise PictureError(_("The file is empty. Choose the picture again."))
    if len(data) > MAX_MEGABYTES * 2**20:
        raise PictureError(
            _("The file is larger than %(limit)s MB. Send a smaller picture.") % {"limit": MAX_MEGABYTES}
        )
    picture, from_camera = _decoded(data)
    if not from_camera and _is_line_art(picture) and len(sharp := _saved(picture, "PNG")) <= LARGEST_PNG:
        return sharp
    return _saved(picture, "JPEG", quality=88, optimize=True)


def printable(data: bytes) -> bytes:
    """Bytes that PDF/A takes. A picture that was prepared before is not compressed a second time."""
    with suppress(Exception), _opened(data) as picture:
        if (
            picture.format in ("JPEG", "PNG")
            and picture.mode in ("L", "RGB")
            and max(picture.size) <= LONGEST_SIDE
            and not picture.has_transparency_data
            and ExifTags.Base.Orientation not in picture.getexif()
        ):
            picture.load()
            return data
    return prepare_picture(data)


def _opened(data: bytes) -> Image.Image:
    _learn_heic()
    # Importing WeasyPrint turns this on, and half a photo would then pass for a whole one.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    return Image.open(io.BytesIO(data), formats=_FORMATS)


@cache
def _learn_heic() -> None:
    # Its library is large, and most processes never see a picture.
    import pi_heif

    pi_heif.register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)


def _decoded(data: bytes) -> tuple[Image.Image, bool]:
    try:
        with _opened(data) as source:
            if source.width * source.height > MAX_MEGAPIXELS * 10**6:
                raise Image.DecompressionBombError
            return _plain(source), source.format in _FROM_CAMERAS
    except Image.DecompressionBombError:
        message = _("The picture has more than %(limit)s megapixels. Send a smaller one.")
        raise PictureError(message % {"limit": MAX_MEGAPIXELS}) from None
    except UnidentifiedImageError:
        raise PictureError(_("This file is not a JPEG, PNG, WebP or HEIC picture.")) from None
    except Exception as error:
        # Decoders tell of a broken file by errors of many kinds.
        raise PictureError(_("The picture is damaged or cut short. Save it again and send the new file.")) from error


def _plain(source: Image.Image) -> Image.Image:
    shrink = min(1, LONGEST_SIDE / max(source.size))
    source.draft(None, (max(1, round(source.width * shrink)), max(1, round(source.height * shrink))))
    source.load()
    # Broken notes of a camera are no reason to refuse its picture.
    with suppress(ValueError, TypeError, SyntaxError, OSError):
        ImageOps.exif_transpose(source, in_place=True)
    picture = _on_white(source)
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.LANCZOS)
    if profile := source.info.get("icc_profile"):
        with suppress(ImageCms.PyCMSError, OSError):
            own, usual = ImageCms.ImageCmsProfile(io.BytesIO(profile)), ImageCms.createProfile("sRGB")
            picture = ImageCms.profileToProfile(picture, own, usual, outputMode="RGB") or picture
    picture = picture.convert("L" if picture.mode == "L" else "RGB")
    picture.info = {}
    return picture


def _on_white(source: Image.Image) -> Image.Image:
    if source.mode.startswith("I"):
        # Converting 16 bits would clip them, not scale them.
        return source.convert("I").point(lambda level: level / 257).convert("L")
    if source.has_transparency_data:
        layer = source.convert("RGBA")
        paper = Image.new("RGB", source.size, "white")
        paper.paste(layer, mask=layer)
        return paper
    return source if source.mode in ("L", "RGB", "CMYK") else source.convert("L" if source.mode == "1" else "RGB")


def _is_line_art(picture: Image.Image) -> bool:
    """A few colours cover most of it."""
    sample = picture.resize((128, 128), Image.Resampling.NEAREST)
    counts = sorted((count for count, _colour in sample.getcolors(128 * 128) or ()), reverse=True)
    return sum(counts[:8]) >= 0.6 * 128 * 128


def _saved(picture: Image.Image, kind: str, **options: int) -> bytes:
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()
