"""Files to download, under names that carry Cyrillic and nothing unsafe."""

import re
import unicodedata
from collections.abc import Iterator

from django.http import HttpResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header

from rivetsite.courses.sheets.writing import XLSX

TYPES = {"pdf": "application/pdf", "xlsx": XLSX, "csv": "text/csv; charset=utf-8", "zip": "application/zip"}


def safe_name(*parts: object, extension: str) -> str:
    safe = (re.sub(r"\W+", "-", unicodedata.normalize("NFC", str(part)))[:40].strip("-") for part in parts)
    return f"{'_'.join(filter(None, safe))}.{extension}"


def _headers(name: str) -> dict[str, str | None]:
    disposition = content_disposition_header(as_attachment=True, filename=name)
    return {"Content-Type": TYPES[name.rpartition(".")[2]], "Content-Disposition": disposition}


def download(content: bytes, name: str) -> HttpResponse:
    return HttpResponse(content, headers=_headers(name))


def stream(chunks: Iterator[bytes], name: str, size: int | None = None) -> StreamingHttpResponse:
    return StreamingHttpResponse(chunks, headers=_headers(name) | ({"Content-Length": str(size)} if size else {}))
