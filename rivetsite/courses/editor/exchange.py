"""A handout as one file: a ZIP of its text and its pictures. A bare text file is read too."""

import io
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from django.utils.translation import gettext as _

from calculations.handouts.faults import MAX_BYTES, too_large
from calculations.handouts.text.lines import normalised
from reports.pictures import MAX_MEGABYTES
from rivetsite.accounts.models import User
from rivetsite.courses.editor import attaching, saving
from rivetsite.courses.editor.encodings import read_text
from rivetsite.courses.editor.saving import Refusal
from rivetsite.courses.models import Handout
from rivetsite.courses.pictures import load_pictures

TEXT_NAME = "handout.md"
MOST_ENTRIES = 200
MOST_UNPACKED_MEGABYTES = 60
# UTF-32 takes four bytes for each letter.
_MOST_TEXT = 4 * MAX_BYTES + 4
_DOCUMENTS = (b"\xd0\xcf\x11\xe0", b"%PDF", b"{\\rtf")
_OFFICE_PARTS = {"[Content_Types].xml", "content.xml"}


@dataclass
class Parcel:
    source: str
    pictures: dict[str, bytes] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def pack(source: str, pictures: Mapping[str, str]) -> bytes:
    contents, file = load_pictures(pictures.values()), io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(TEXT_NAME, source, zipfile.ZIP_DEFLATED)
        for name, digest in pictures.items():
            archive.writestr(name, contents[digest])
    return file.getvalue()


def take_in(user: User, data: bytes) -> tuple[Handout, list[str]]:
    """The new handout, and what its teacher should be told. Raises Refusal."""
    parcel, digests = unpack(data), {}
    for name, content in parcel.pictures.items():
        try:
            digests[name] = attaching.stored(name, content)
        except Refusal as refusal:
            parcel.notes.append(str(refusal))
    return saving.create(user, parcel.source, digests), parcel.notes


def unpack(data: bytes) -> Parcel:
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _text(data)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _unzipped(archive)
    except Refusal:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OverflowError):
        raise Refusal(_("The archive is damaged or has a password. Ask for the file again.")) from None


def _text(data: bytes) -> Parcel:
    if data.startswith(_DOCUMENTS):
        raise _office_file()
    if len(data) > _MOST_TEXT:
        raise Refusal(too_large().message)
    unreadable = Refusal(_("This file is neither a handout's ZIP nor plain text (.md or .txt)."))
    if data.startswith((b"\x89PNG", b"\xff\xd8\xff")):
        raise unreadable
    try:
        text, guessed = read_text(data)
    except UnicodeDecodeError as error:
        if b"\0" in data:
            raise unreadable from None
        message = _("Line %(line)s of the file holds a damaged character. Retype it, and save the file as UTF-8.")
        raise Refusal(message % {"line": data.count(b"\n", 0, error.start) + 1}) from None
    if sum(letter < "\t" for letter in text) > len(text) / 100:
        raise unreadable
    source = normalised(text)
    if not source.strip():
        raise Refusal(_("The file holds no text."))
    saving.check_size(source)
    note = _("The file was read as %(encoding)s. Check its Greek letters and signs: that encoding has few of them.")
    return Parcel(source, notes=[note % {"encoding": guessed}] if guessed else [])


def _office_file() -> Refusal:
    return Refusal(_("This is a Word, Excel or PDF file. Open it, copy the text and paste it into the editor."))


def _unzipped(archive: zipfile.ZipFile) -> Parcel:
    if _OFFICE_PARTS & set(archive.namelist()):
        raise _office_file()
    listed = archive.infolist()
    if len(listed) > MOST_ENTRIES or sum(each.file_size for each in listed) > MOST_UNPACKED_MEGABYTES * 2**20:
        message = _("The archive may hold up to %(files)s files, of %(size)s MB in all when unpacked.")
        raise Refusal(message % {"files": MOST_ENTRIES, "size": MOST_UNPACKED_MEGABYTES})
    entries = {path: each for each in listed if not each.is_dir() and not _is_litter(path := _path(each))}
    texts = [path for path in entries if path.suffix.lower() in (".md", ".txt")]
    texts = [path for path in texts if path.name == TEXT_NAME] or texts
    if len(texts) != 1:
        raise Refusal(_("The archive must hold one text of a handout: a .md or .txt file."))
    pictures = [path for path in entries if path.suffix.lower() in attaching.SUFFIXES]
    if len(pictures) > attaching.MOST_PICTURES:
        raise attaching.too_many()
    parcel = _text(_read(archive, entries.pop(texts[0]), _MOST_TEXT))
    for path in pictures:
        if (name := attaching.picture_name(path.name)) not in parcel.pictures:
            parcel.pictures[name] = _read(archive, entries.pop(path), MAX_MEGABYTES * 2**20)
    if entries:
        names = ", ".join(str(path)[:60] for path in list(entries)[:5])
        parcel.notes.append(_("These files of the archive were left out: %(names)s.") % {"names": names})
    return parcel


def _read(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, most: int) -> bytes:
    # The other methods unpack without regard to the size that was asked for.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Refusal(_("The archive is packed in an unusual way. Pack it again as an ordinary ZIP."))
    with archive.open(entry) as file:
        return file.read(min(most, entry.file_size) + 1)


def _path(entry: zipfile.ZipInfo) -> PurePosixPath:
    name = entry.filename
    # With no mark of UTF-8, a name is still UTF-8 from a Mac, and in the DOS code page from Russian Windows.
    if not entry.flag_bits & 0x800:
        with suppress(UnicodeError):
            raw = name.encode("cp437")
            name = raw.decode("cp866")
            name = raw.decode("utf-8")
    return PurePosixPath(name.replace("\\", "/"))


def _is_litter(path: PurePosixPath) -> bool:
    return path.name.startswith(".") or path.name == "Thumbs.db" or "__MACOSX" in path.parts
