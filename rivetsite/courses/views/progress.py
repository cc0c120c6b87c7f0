"""The page of a file that takes a while to make. It needs no script."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


@dataclass(frozen=True)
class Job:
    file_name: str
    done: int
    total: int
    address: str
    """Of this page."""
    back: str


def progress_page(request: HttpRequest, job: Job, ready_at: str) -> HttpResponse:
    """Reloads itself until the file is `ready_at` an address, and then starts the download."""
    response = render(request, "courses/progress.html", {"job": job, "ready_at": ready_at})
    response["Refresh"] = f"0; url={ready_at}" if ready_at else f"1; url={job.address}"
    return response
