import io
import random
from pathlib import Path

import pytest
from django.utils import translation
from PIL import ExifTags, Image, ImageDraw
from pypdf import PdfReader

from calculations.blocks import Picture
from reports import attachments
from reports.attachments import Attachments
from reports.pdf import assets_folder
from reports.pictures import MAX_MEGABYTES, PictureError, prepare_picture
from reports.renderer import AssetFetcher
from tests.pages import pdf_text
from tests.reports.by_hand import encoded, opened, pdf_of


def noise(width=120, height=80):
    return Image.frombytes("RGB", (width, height), random.Random(1).randbytes(3 * width * height))


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "GIF", "BMP"])
def test_a_photo_in_any_format_becomes_a_jpeg(kind):
    result = opened(prepare_picture(encoded(noise(), kind)))
    assert (result.format, result.mode, result.size) == ("JPEG", "RGB", (120, 80))


def test_a_photo_is_turned_upright_shrunk_and_stripped_of_its_notes():
    photo = Image.new("RGB", (4000, 1000), "white")
    photo.paste("black", (0, 0, 2000, 1000))
    notes = Image.Exif()
    notes.update({ExifTags.Base.Orientation: 6, ExifTags.Base.Artist: "Secret"})
    data = prepare_picture(encoded(photo, "JPEG", exif=notes, comment="Secret"))
    result = opened(data).convert("L")
    assert result.size == (500, 2000)
    assert result.getpixel((250, 100)) < 10 and result.getpixel((250, 1900)) > 245
    assert b"Secret" not in data and not opened(data).getexif()


def test_a_heic_photo_is_turned_once_and_a_cut_one_is_refused():
    data = (Path(__file__).parent / "turned.heic").read_bytes()
    result = opened(prepare_picture(data)).convert("L")
    assert result.size == (64, 128)
    assert result.getpixel((32, 10)) < 20 and result.getpixel((32, 118)) > 235
    with pytest.raises(PictureError):
        prepare_picture(data[:-30])


def test_line_art_keeps_its_pixels_on_white():
    art = Image.new("RGBA", (200, 100))
    ImageDraw.Draw(art).line((0, 50, 199, 50), "black")
    result = opened(prepare_picture(encoded(art, "PNG")))
    assert result.format == "PNG"
    assert sorted(result.getcolors()) == [(200, (0, 0, 0)), (19800, (255, 255, 255))]


def test_sixteen_bit_grey_stays_grey():
    result = opened(prepare_picture(encoded(Image.new("I;16", (9, 9), 100 * 257), "PNG")))
    assert result.getpixel((4, 4)) == 100


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"", "empty"),
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a JPEG"),
        (lambda: encoded(noise(), "TIFF"), "not a JPEG"),
        (lambda: encoded(noise(), "JPEG")[:2000], "damaged"),
        (lambda: bytes(MAX_MEGABYTES * 2**20 + 1), "larger than 20 MB"),
        # Cut short, so only its header can have been read.
        (lambda: encoded(Image.new("1", (8000, 7000)), "PNG")[:100], "52 megapixels"),
    ],
)
def test_a_refusal_names_its_cause(make, message):
    with translation.override("en"), pytest.raises(PictureError, match=message):
        prepare_picture(make())


@pytest.mark.parametrize(("mode", "kind"), [("RGB", "JPEG"), ("CMYK", "JPEG"), ("RGBA", "PNG")])
def test_a_picture_enters_the_pdf_as_pdf_a_allows(mode, kind):
    stored = {"7": encoded(noise().convert(mode), kind)}
    pdf = pdf_of(Picture("", "rig.png", "Стенд"), pictures={"rig.png": "7"}, stored=stored)
    (image,) = (each.get_object() for each in PdfReader(io.BytesIO(pdf)).pages[1]["/Resources"]["/XObject"].values())
    assert (image["/Width"], image["/ColorSpace"], image["/Interpolate"].value) == (120, "/DeviceRGB", False)
    assert "/SMask" not in image and "Место" not in pdf_text(pdf)


@pytest.mark.parametrize(("size", "width"), [((40, 30), 40), ((2000, 500), 623), ((500, 2000), 160)])
def test_a_picture_fits_the_page_and_is_never_enlarged(size, width):
    html = Attachments({"a": encoded(Image.new("L", size), "PNG")}).picture_html(Picture("", "a", ""))
    assert html.endswith(f'width="{width}">')


def test_a_picture_that_is_absent_lost_or_broken_leaves_a_marked_place():
    blocks = Picture("", "a.png", ""), Picture("", "b.png", ""), Picture("", "photo", "", is_photo=True)
    text = pdf_text(pdf_of(*blocks, pictures={"b.png": "lost", "photo": "1"}, stored={"1": b"broken"}))
    assert all(f"Место для {what}" in text for what in ("рисунка «a.png»", "рисунка «b.png»", "фотографии"))


def test_a_ready_scheme_is_found_by_its_name_and_never_by_a_path():
    path = min(attachments.READY_PICTURES.glob("*.svg"))
    assert Attachments().picture_html(Picture("", path.name, "")).startswith("<svg")
    for name in (str(path), f"../pictures/{path.name}"):
        assert Attachments().picture_html(Picture("", name, "")) == ""


@pytest.mark.parametrize("address", ["data:image/svg+xml;base64,PHN2Zy8+", "data:image/png;base64,PHN2Zy8+"])
def test_the_renderer_takes_no_embedded_data_but_png_and_jpeg(address):
    with pytest.raises(ValueError, match="Not an asset"):
        AssetFetcher(assets_folder()).fetch(address)
