"""The tutorial and the glossary, from the Markdown files in fieldkit/help/LANGUAGE."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from flask import Blueprint, Response, abort, render_template, send_file, url_for
from markupsafe import Markup

import fieldkit
from fieldkit.core.language import LANGUAGES, N_, language
from fieldkit.web.attachments import download
from fieldkit.web.site import Link

PAGES = Blueprint("help", __name__, url_prefix="/help")
LINK = Link(90, N_("Help"), "help.page")

FOLDER = Path(fieldkit.__file__).parent / "help"
TOPICS = {"tutorial": N_("Tutorial"), "glossary": N_("Glossary")}


class _Article(NamedTuple):
    title: str
    sections: dict[str, str]  # by anchor
    body: Markup


@PAGES.get("")
@PAGES.get("/<topic>")
def page(topic: str = "tutorial") -> str:
    if topic not in TOPICS:
        abort(404)
    return render_template("help.html", topics=TOPICS, topic=topic, article=_article(language(), topic))


@PAGES.get("/<code>/<name>")
def file(code: str, name: str) -> Response:
    path = _files().get((code, name)) or abort(404)
    return send_file(path, "image/png") if path.suffix == ".png" else download(path.read_bytes(), name)


@cache
def _files() -> dict[tuple[str, str], Path]:
    return {(code, path.name): path for code in LANGUAGES for path in (FOLDER / code).iterdir()}


def _article(code: str, topic: str) -> _Article:
    from markdown_it import MarkdownIt

    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    title, _blank, text = (FOLDER / code / f"{topic}.md").read_text(encoding="utf-8").partition("\n")
    tokens, sections = markdown.parse(text), {}
    for place, token in enumerate(tokens):
        if token.type == "heading_open":
            heading = tokens[place + 1].content
            token.attrs["id"] = anchor = _anchor(heading)
            if token.tag == "h2":
                sections[anchor] = heading
        for child in token.children or ():
            for name in child.attrs.keys() & {"href", "src"}:
                child.attrs[name] = _address(code, str(child.attrs[name]))
    body = Markup(markdown.renderer.render(tokens, markdown.options, {}))
    return _Article(title.removeprefix("# "), sections, body)


def _anchor(heading: str) -> str:
    """As GitHub makes it, so that a link works both there and here."""
    return re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")


def _address(code: str, link: str) -> str:
    """Where this server has the neighbouring file that a link names."""
    name, mark, anchor = link.partition("#")
    if name.endswith(".md"):
        return url_for(".page", topic=name.removesuffix(".md")) + mark + anchor
    return url_for(".file", code=code, name=name) if name else link
