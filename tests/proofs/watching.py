"""A middleware that puts watch.js before every page's own scripts."""

from pathlib import Path

from django.http import HttpResponse

SCRIPT = Path(__file__).with_name("watch.js")


def watch_pages(get_response):
    def middleware(request):
        if request.path == "/watch.js":
            return HttpResponse(SCRIPT.read_bytes(), content_type="text/javascript")
        response = get_response(request)
        if not response.streaming and response.get("Content-Type", "").startswith("text/html"):
            response.content = response.content.replace(b"<head>", b'<head><script src="/watch.js"></script>', 1)
            response["Content-Length"] = len(response.content)
        return response

    return middleware
