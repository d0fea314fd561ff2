"""Made-up sheets, and ways to read a document back."""

import io
import math
from html.parser import HTMLParser

import pypdf

from fieldkit.report.documents import report
from tests.support import assessed


def _header(kind, fields):
    quoted = {name: str(value).replace('"', '""') for name, value in fields.items() if value is not None}
    return f"kind,{kind}\n" + "".join(f'{name},"{value}"\n' for name, value in quoted.items())


def bucket(trial="Outlet", litres=20, **fields):
    """Three fills of 10 s: a tenth of `litres` a second."""
    return _header("volumetric", {"trial": trial, **fields}) + "volume (L),time (s)\n" + f"{litres},10\n" * 3


def survey(trial="Block", low=3.0, **fields):
    """A quarter of the emitters give `low`, and the mean is 4 L/h, so DU is low / 4."""
    flows = [low, *[(16 - low) / 3] * 3] * 6
    return _header("emitter-survey", {"trial": trial, **fields}) + "flow (L/h)\n" + "".join(f"{q}\n" for q in flows)


def target(name, flow):
    return f'kind = "targets"\nname = "{name}"\n[targets]\nflow = "{flow} L/s"\n'


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.tags, self.runs = [], []
        self.feed(content.decode() if isinstance(content, bytes) else content)
        self.text = " ".join(text for tag, _attributes, text in self.runs if tag != "style")

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        if text.strip() and self.tags:
            self.runs.append((*self.tags[-1], text.strip()))

    def values(self, attribute):
        return [attributes[attribute] for _tag, attributes in self.tags if attribute in attributes]

    def marked(self, mark):
        return [text for _tag, attributes, text in self.runs if attributes.get("class") == mark]

    def between(self, start, end):
        return self.text.split(start, 1)[1].split(end, 1)[0]


def page_of(*texts):
    return Page(report(assessed(*texts)))


def pdf_pages(content):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(content)).pages]


def least_type(content):
    """The size in points of a PDF's smallest text as it is printed, figures included."""
    sizes = []

    def note(text, page_matrix, text_matrix, _font, size):
        if text.strip():
            sizes.append(size * math.hypot(*text_matrix[2:4]) * math.hypot(*page_matrix[2:4]))

    for page in pypdf.PdfReader(io.BytesIO(content)).pages:
        page.extract_text(visitor_text=note)
    return round(min(sizes), 2)
