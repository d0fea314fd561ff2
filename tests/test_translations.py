import io
import re
import shutil
from string import Formatter

import polib
import pytest

from fieldkit.core import language
from fieldkit.core.language import translations, use_locale
from fieldkit.designs import all_design_kinds
from fieldkit.report.design_template import design_template
from tools.catalogues import PACKAGE, python_messages, used_messages


def placeholders(text):
    return {name for _text, name, _spec, _conversion in Formatter().parse(text) if name}


def test_every_message_has_a_spanish_translation():
    assert {message: str(file) for message, file in used_messages().items() if message not in translations("es")} == {}


def test_the_catalogues_are_read_as_polib_reads_them(tmp_path, monkeypatch):
    folder = shutil.copytree(language.CATALOGUES / "es", tmp_path / "es")
    odd = '#, fuzzy\nmsgid "a"\nmsgstr "b"\n\n#~ msgid "c"\n#~ msgstr "d"\n\n'
    odd += 'msgid "e \\"f\\""\nmsgstr ""\n"g\\\\"\n"\\n"\n'
    (folder / "odd.po").write_text(odd, encoding="utf-8", newline="\r\n")
    monkeypatch.setattr(language, "CATALOGUES", tmp_path)
    entries = [entry for path in sorted(folder.glob("*.po")) for entry in polib.pofile(str(path), encoding="utf-8")]
    assert translations.__wrapped__("es") == {entry.msgid: entry.msgstr for entry in entries if entry.translated()}


def test_translations_keep_their_placeholders():
    assert [
        english for english, spanish in translations("es").items() if placeholders(english) != placeholders(spanish)
    ] == []


COUNTED = re.compile(
    r"{(?!least}|most}|limit})\w+} (?:more |other |new )?"  # a limit is a constant, and never 1
    r"(?:reading|row|column|cell|trial|test|survey|site|farm|design|file|sheet|emitter|lateral|can|gate|outlet|node"
    r"|pipe|section|vertical|station|specimen|group|value|warning|error|finding|photo|page"
    r"|submission|year|month|day|hour|minute)s\b"
    r"|{(?:count|total)} (?:more )?(?!(?:is|as|has|was|\w+ss)\b)[a-z]+s\b"
)
# Their counts are never 1. The last two are also stored with trials, under these very words.
NEVER_ONE = {
    "{count} trials are waiting to be sent.",
    "{count} trials need correcting.",
    "{count} trials were sent.",
    "The file goes past the limit of {rows} rows, {columns} columns or {cells} cells.",
    "It probably divides by {used}, where there are {count} readings.",
    "Its range probably stops short, at the first {used} of {count} readings.",
}


def test_no_count_stands_before_a_fixed_plural():
    """Write `{count} {count:reading|readings}`."""
    assert [message for message in translations("es") if COUNTED.search(message) and message not in NEVER_ONE] == []


@pytest.mark.parametrize(
    ("message", "is_caught"),
    [("{count} valves", True), ("{used} more rows", True), ("{count} {count:row|rows}", False), ("{count} is", False)],
)
def test_a_fixed_plural_is_told_from_one_that_agrees(message, is_caught):
    assert bool(COUNTED.search(message)) == is_caught


def test_no_plural_form_is_translated_at_once():
    """Only a `Message` chooses between the forms: after `_`, `.format` fails on them."""
    plural, found = re.compile(r"{\w+:[^{}]*\|"), []
    has_forms = {english for english, spanish in translations("es").items() if plural.search(english + spanish)}
    for path in PACKAGE.rglob("*.py"):
        if b"_(" in (source := path.read_bytes()) and b".format" in source:
            calls = python_messages(io.BytesIO(source), ("_",), (), {})
            found += [message for _line, _call, message, _comments in calls]
    for path in PACKAGE.rglob("*.html"):
        found += [text for _quote, text in re.findall(r"""\b_\((["'])(.+?)\1\)""", path.read_text(encoding="utf-8"))]
    assert has_forms
    assert has_forms & set(found) == set()


def test_a_message_inside_an_f_string_is_found():
    source = io.BytesIO(b"""line = f"# {_('Inner')}" + N_("Outer") + str("Neither")""")
    found = python_messages(source, ("_", "N_"), (), {})
    assert {message for _line, _call, message, _comments in found} == {"Inner", "Outer"}


def test_spanish_design_templates_have_no_english_comment():
    def comments(language):
        with use_locale(language):
            text = "".join(map(design_template, all_design_kinds().values()))
        return [line.partition("# ")[2] for line in text.splitlines()]

    english = re.compile(r" (the|of|and|is|where) ")
    assert any(map(english.search, comments("en")))
    assert not list(filter(english.search, comments("es")))
