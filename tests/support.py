"""What the tests share."""

import functools
import os
import re
import tempfile
import textwrap
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from fieldkit.campaign import Campaign
from fieldkit.cli import cli
from fieldkit.core.language import LANGUAGES, UNIT_SYSTEMS, use_locale
from fieldkit.core.problems import InputError
from fieldkit.readers import read_paths
from fieldkit.readers.result import ReadOptions

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "sample_data"
CASES = ROOT / "tests" / "cases"
OUTSIDE = ROOT.parent / "shared" / "outside"

needs_outside = pytest.mark.skipif(not OUTSIDE.is_dir(), reason="other people's files are not beside the checkout")


def require(available, what):
    """Skip where a program is absent, but never in CI."""
    if not available:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def assessed(*texts):
    """Assess sheets and designs given as text; a design is one that starts with `kind =`."""
    with tempfile.TemporaryDirectory() as folder:
        for place, text in enumerate(textwrap.dedent(each).lstrip("\n") for each in texts):
            suffix = "toml" if text.startswith("kind =") else "csv"
            Path(folder, f"file{place}.{suffix}").write_text(text, encoding="utf-8")
        read_result = read_paths(sorted(Path(folder).iterdir()), ReadOptions())
    if read_result.problems:
        raise InputError(*read_result.problems)
    assessment = Campaign(read_result.trials, read_result.designs).assess()
    for outcome in (*assessment.evaluations, *assessment.predictions, *assessment.summaries):
        word_everything(outcome)
    return assessment


def word_everything(outcome):
    """A message that lacks one of its values fails here, in whichever test raised it."""
    for language, units in zip(LANGUAGES, UNIT_SYSTEMS, strict=True):
        with use_locale(language, units):
            texts = [finding.message for finding in outcome.findings] + [str(method) for method in outcome.methods]
            texts += [str(table.title) + str(table.cells()) for table in outcome.tables]
            assert all(texts)


def evaluated(sheet, *others):
    return assessed(sheet, *others).evaluations[0]


def predicted(design, *others):
    return assessed(design, *others).predictions[0]


def refusal_of(*texts):
    with pytest.raises(InputError) as refused:
        assessed(*texts)
    return str(refused.value)


def codes(outcome):
    """Without the note on the largest error, which nearly every trial has."""
    return {finding.code for finding in outcome.findings} - {"uncertainty-largest"}


def finding(outcome, code):
    (found,) = (each for each in outcome.findings if each.code == code)
    return found


def run(*arguments):
    """Run a command in this process."""
    return CliRunner().invoke(cli, [str(argument) for argument in arguments], catch_exceptions=False)


# A bare m, L or g is also a symbol in formulas, so it counts only after a number or in brackets.
_METRIC = re.compile(
    r"(?<![\w/:])(?:mm|cm|km|ha|mL|kg|kPa|kW|m[²³23]|(?:m|L)/(?:s|min|h|d)|metres?|litres?|hectares?)(?![\w:])"
    r"|\d (?:m|L|g|°C|bar)(?![\w/]| [A-Zh]\b)|\((?:m|L|g|°C|bar)\)"
)


def metric_in(texts, names=()):
    """The texts that hold a metric unit, outside the names that users gave."""
    bare = (functools.reduce(lambda text, name: text.replace(name, ""), names, text) for text in texts)
    return [text for text in bare if _METRIC.search(text)]


def metric_in_pictures(pictures, names=()):
    texts = [each.caption for each in pictures]
    for each in pictures:
        texts += ["".join(text.itertext()) for text in ElementTree.fromstring(each.content).iterfind(".//{*}text")]
    assert len(texts) > len(pictures)
    return metric_in(texts, names)
