"""For the engineer: every result and finding, the readings, the methods, and where they came from."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from fieldkit.campaign import OFF_DESIGN
from fieldkit.core.language import _
from fieldkit.core.outcome import NOT_CHECKED
from fieldkit.core.spelling import folded
from fieldkit.core.trial import Source
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Block, Heading, Remarks, Table, cells, joined, paragraph
from fieldkit.report.farm.savings import SAVINGS
from fieldkit.report.farm.verdict import main_results
from fieldkit.report.farm.visit import Visit
from fieldkit.report.illustrations import Illustrations
from fieldkit.report.parts import outcomes
from fieldkit.report.parts.provenance import DIGEST_LENGTH, version
from fieldkit.report.parts.readings import excluded_values, header_facts, reading_blocks
from fieldkit.report.parts.trial import description
from fieldkit.report.parts.typography import non_breaking

PARAGRAPH = 350  # [letters], after which the next method starts another


def annex_blocks(visit: Visit, pictures: Mapping[int, Illustrations], other_sites: Collection[str]) -> Iterator[Block]:
    stated: set[str] = set()
    for each in visit.present:
        yield Heading(each.trial.name, 3, aside=description(each.trial))
        yield from _trial_blocks(each, pictures.get(id(each), Illustrations()))
        if methods := [text for text in dict.fromkeys(map(str, each.methods)) if text not in stated]:
            yield from _method_paragraphs(methods)
            stated.update(methods)
    yield Heading(_("Sources and files"), 2)
    rated = (result for each in visit.present for result in main_results(each) if result.rating_text)
    for result, source in dict.fromkeys((each.short_label, each.rating_source) for each in rated):
        yield paragraph(_("Rating of {result}: {source}.").format(result=result.lowered, source=_(source)), small=True)
    files = dict.fromkeys(_file(each.trial.source, visit.site, other_sites) for each in visit.evaluations)
    made = _("Computed by {version}, from these files, each with the start of its SHA-256 digest: {files}.")
    yield paragraph(made.format(version=version(), files=joined(*files, separator="; ")), small=True)


def _trial_blocks(test: Evaluation, pictures: Illustrations) -> Iterator[Block]:
    trial = test.trial
    if facts := joined(*(f"{label}: {value.text}" for label, value in header_facts(trial)), trial.notes):
        yield paragraph(non_breaking(facts), small=True)
    yield from outcomes.question_blocks(test)
    shown = [each for name, each in test.results.items() if name not in (*test.comparisons, *SAVINGS)]
    if shown:
        yield Table((), [cells(each.label, outcomes.rated_text(each, None)) for each in shown], parts=2)
    for table in outcomes.comparison_blocks(test):
        assert isinstance(table, Table)
        yield replace(table, title="")  # the design may bear the name of another farm
    yield from _findings(test)
    yield from outcomes.picture_blocks(replace(pictures, photos=[]))
    for block in reading_blocks(test, by_lateral=True):
        if isinstance(block, Table):
            block = replace(block, title=joined(_("Readings as recorded"), block.title))
        yield block
    if excluded := [cells(each.row, values, each.excluded) for each, values in excluded_values(trial)]:
        yield Table([_("Row"), _("Reading"), _("Reason")], excluded, _("Excluded readings"))


def _method_paragraphs(methods: Sequence[str]) -> Iterator[Block]:
    text = _("Method") + ":"
    for method in methods:
        if len(text) > PARAGRAPH:
            yield paragraph(non_breaking(text), small=True)
            text = ""
        text = joined(text, method, separator=" ")
    yield paragraph(non_breaking(text), small=True)


def _findings(test: Evaluation) -> Iterator[Block]:
    """In short, since what to do about each fault has been said, and the comparisons stand above."""
    remarks = []
    for finding in test.findings:
        if finding.severity != "note" and not finding.check.is_question and finding.check != OFF_DESIGN:
            told = outcomes.remark(finding)
            remarks.append(replace(told, text=non_breaking(finding.brief), advice="") if finding.check.fault else told)
    if remarks:
        yield Remarks(remarks)
    if unchecked := [each.values["what"] for each in test.findings if each.check == NOT_CHECKED]:
        yield paragraph(_(NOT_CHECKED.text).format(what=joined(*unchecked, separator="; ")), small=True)


def _file(source: Source, site: str, other_sites: Collection[str]) -> str:
    """A workbook may be named after several clients, and then only its digest is given."""
    name, own = folded(source.name), folded(site)
    others = map(folded, other_sites)
    names_another = any(other in (name if own in other else name.replace(own, " ")) for other in others)
    digest = source.digest[:DIGEST_LENGTH]
    return digest if names_another else f"{source.name} ({digest})"
