"""Reading a page's form as a browser would send it, and a PDF as text."""

import io
from html.parser import HTMLParser

from pypdf import PdfReader


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms, self.open = [], None

    def handle_starttag(self, tag, attributes):
        facts = dict(attributes)
        if tag == "form":
            self.forms.append({})
        elif tag in ("select", "textarea"):
            self.open = (tag, facts.get("name"))
        elif tag == "option" and self.open and ("selected" in facts or self.open[1] not in self.forms[-1]):
            self.forms[-1][self.open[1]] = facts["value"]
        elif tag == "input" and "name" in facts and facts.get("type") != "file":
            if facts.get("type") not in ("checkbox", "radio"):
                self.forms[-1][facts["name"]] = facts.get("value") or ""
            elif "checked" in facts:
                self.forms[-1].setdefault(facts["name"], []).append(facts.get("value", "on"))

    def handle_data(self, text):
        if self.open and self.open[0] == "textarea":
            self.forms[-1][self.open[1]] = text.removeprefix("\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.open = None


def form_with(response, name):
    """The fields of the page's form that has this one."""
    parser = _Fields()
    parser.feed(response.text)
    return next(form for form in parser.forms if name in form)


def pdf_pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def pdf_text(pdf):
    return " ".join(pdf_pages(pdf))
