import io
import re
import shutil
from string import Formatter

import polib

from fieldkit.core import language
from fieldkit.core.language import translations, use_locale
from fieldkit.designs import all_design_kinds
from fieldkit.report.design_template import design_template
from tools.catalogues import python_messages, used_messages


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


def test_a_message_inside_an_f_string_is_found():
    source = io.BytesIO(b"""line = f"# {_('Inner')}" + N_("Outer") + str("Neither")""")
    found = python_messages(source, ("_", "N_"), (), {})
    assert {message for _line, _call, message, _comments in found} == {"Inner", "Outer"}


def test_spanish_design_templates_have_no_english_comment():
    def comments(language):
        with use_locale(language):
            text = "".join(map(design_template, all_design_kinds().values()))
        return [line for line in text.splitlines() if line.startswith("## ")]

    english = re.compile(r"Give one of| (the|of|and|is|where) ")
    assert any("Give one of" in line for line in comments("en"))
    assert not list(filter(english.search, comments("es")))
