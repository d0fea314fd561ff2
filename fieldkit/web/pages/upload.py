"""Adding files: see what was understood, settle what was not, and only then save."""

import io
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from flask import Blueprint, abort, current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldkit.core.findings import Finding, with_notes
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.kinds.declaration import Evaluation
from fieldkit.readers.importers.submissions import latest_edits
from fieldkit.readers.recipes.recipe import Recipe
from fieldkit.report.content import Block, Facts, Fold, Remarks, Tiles
from fieldkit.report.parts import outcomes
from fieldkit.report.parts.readings import header_facts, reading_blocks
from fieldkit.store.loading import Loaded, State, count_states
from fieldkit.web.notices import keep_notice
from fieldkit.web.pages.trial import has_exclusions
from fieldkit.web.paging import page_of
from fieldkit.web.site import Link, site
from fieldkit.web.uploads.excerpts import placed
from fieldkit.web.uploads.grid import SHORT, grid_of
from fieldkit.web.uploads.reading import ENCODINGS, File, Upload, meanings, read_one, read_upload
from fieldkit.web.uploads.staging import Staged, stage, staged_at
from fieldkit.web.wording import for_page

PAGES = Blueprint("upload", __name__, url_prefix="/add")
LINK = Link(20, N_("Add files"), "upload.choose")

_PASTED = "pasted.txt"
_FILES_SHOWN = 20
_TRIALS_SHOWN = 10  # of a file
_STATES: dict[State, str] = {
    "new": N_("new"),
    "revised": N_("revises a stored trial"),
    "unchanged": N_("already stored"),
}


@PAGES.route("", methods=["GET", "POST"])
def choose() -> ResponseReturnValue:
    files = [(each.filename, each.stream) for each in request.files.getlist("files") if each.filename]
    if (pasted := request.form.get("pasted", "")).strip():
        files.append((_PASTED, io.BytesIO(pasted.encode("utf-8", "replace"))))
    if files:
        return redirect(url_for(".review", key=stage(site().scratch, files).key), 303)
    limits = current_app.config
    return render_template(
        "upload.html",
        largest=limits["MAX_CONTENT_LENGTH"],
        most=limits["MAX_FORM_PARTS"],
        remembered=len(site().store.recipes()),
    )


@PAGES.get("/<key>")
def review(key: str) -> str:
    store = site().store
    upload = read_upload(waiting(key), store.recipes())
    preview = store.preview(latest_edits(upload.trials), upload.rest.designs, campaign=upload.campaign)
    would_be = {id(each.trial): each for each in preview.trials}
    listed = [each for each in upload.files if each.trials or each.problems or each.tables or each.is_answered]
    listed.sort(key=lambda each: not (each.problems or each.tables or each.is_answered))
    return render_template(
        "review.html",
        upload=upload,
        answers=upload.staged.answers(),
        preview=preview,
        page=page_of(listed, _FILES_SHOWN),
        refused=sum(bool(each.problems) for each in upload.files),
        revised=sum(each.state == "revised" for each in preview.trials),
        campaigns=store.campaigns(),
        would_be=lambda trials: [would_be[id(each)] for each in trials if id(each) in would_be],
        trials_shown=_TRIALS_SHOWN,
        pasted=_PASTED,
        states=_STATES,
        encodings=ENCODINGS,
        blocks=summary_blocks,
        grid_of=lambda file, sheet: grid_of(sheet, SHORT, [each.row or 0 for each in file.problems_of(sheet)]),
        for_page=for_page,
        meanings=meanings,
        placed=placed,
        has_exclusions=has_exclusions,
    )


@PAGES.post("/<key>")
def submit(key: str) -> ResponseReturnValue:
    staged, action = waiting(key), request.form.get("action")
    if action == "discard":
        staged.discard()
        return redirect(url_for(".choose"), 303)
    before = staged.answers()
    answers = before | {name: text for name, text in request.form.items() if name not in ("action", "point", "only")}
    if only := request.form.get("only"):
        answers.pop(f"{only}.kind", None)  # with no kind, tabs that no recipe fits are passed over
    staged.keep_answers(answers)
    done = None
    if action == "save" and _in_effect(answers) != _in_effect(before):
        done = keep_notice("warning", Message(N_("Your changes are shown below. Review them, and then save.")))
    elif action == "save":
        return _save(read_upload(staged, site().store.recipes()))
    if matrix := _matrix_among(staged, request.form):
        staged.keep_answers(
            {name: text for name, text in answers.items() if not name.startswith(f"{matrix.prefix}column.")}
        )
        text = N_("Several columns hold the same thing. Select their numbers together, and say what they are.")
        done = keep_notice("note", Message(text))
        return redirect(url_for("pointing.show", key=key, number=matrix.number, tab=matrix.first_tab, done=done), 303)
    if (number := request.form.get("point", "")).replace("/", "", 1).isdecimal():
        number, _slash, tab = number.partition("/")
        return redirect(url_for("pointing.show", key=key, number=int(number), tab=tab or None), 303)
    return redirect(url_for(".review", key=key, page=request.args.get("page"), done=done), 303)


def _matrix_among(staged: Staged, form: Mapping[str, str]) -> File | None:
    matches = Counter((name.partition(".")[0], text) for name, text in form.items() if text and ".column." in name)
    numbers = {int(number) for (number, _text), count in matches.items() if count > 1 and number.isdecimal()}
    uploads = (read_one(staged, site().store.recipes(), number) for number in sorted(numbers))
    return next((upload.files[0] for upload in uploads if upload and upload.files[0].is_matrix), None)


def waiting(key: str) -> Staged:
    return staged_at(site().scratch, key) or abort(
        404, _("These files are no longer waiting. If they were not saved, add them again.")
    )


def _in_effect(answers: dict[str, str]) -> dict[str, str]:
    """A unit counts only beside a value."""
    return {name: text for name, text in answers.items() if text and answers.get(name.replace(".unit.", ".field."))}


def _save(upload: Upload) -> ResponseReturnValue:
    rest = upload.rest
    loaded = site().store.add(upload.trials, rest.designs, campaign=upload.campaign, rejected=rest.rejected)
    lines = [*_counts(loaded), *map(upload.display_text, (*loaded.problems, *loaded.notices))]
    lines += _remember(upload.recipes_to_remember) if loaded.trials else []
    if upload.has_problems or loaded.problems:
        left = Message(N_("The files with problems were not saved. They are still here."))
        return redirect(url_for(".review", key=upload.staged.key, done=keep_notice("warning", *lines, left)), 303)
    upload.staged.discard()
    done = keep_notice("warning" if loaded.notices else "good", *lines)
    if len(loaded.trials) == 1:
        return redirect(url_for("trial.show", trial_id=loaded.trials[0].id, done=done), 303)
    return redirect(url_for("trials.index", done=done), 303)


def _remember(recipes: list[Recipe]) -> list[Message]:
    texts = {
        True: N_("The layout is remembered: the next sheet like it will be read in the same way."),
        False: N_("A sheet with no labels cannot be recognised, so its layout is not remembered."),
    }
    return [Message(texts[is_kept]) for is_kept in sorted({site().store.remember_recipe(each) for each in recipes})]


def _counts(loaded: Loaded) -> Iterator[Message]:
    for text, given in (
        (N_("Trials saved ({states})."), loaded.trials),
        (N_("Designs saved ({states})."), loaded.designs),
    ):
        if given:
            yield Message(text, states=count_states(each.state for each in given))


def summary_blocks(outcome: Outcome) -> list[Block]:
    """In short: the trial's own page will have the figure, the other results and the sources."""
    blocks = [*outcomes.question_blocks(outcome), *outcomes.verdict_blocks(outcome)]
    if outcome.headlines:
        blocks.append(Tiles(list(map(outcomes.tile, outcome.headlines))))
    if findings := [(each, notes) for each, notes in with_notes(outcome.findings) if _is_told(outcome, each)]:
        blocks.append(Remarks([replace(outcomes.remark(each, notes), advice="") for each, notes in findings]))
    if isinstance(outcome, Evaluation):
        understood = [Facts(header_facts(outcome.trial)), *reading_blocks(outcome)]
        blocks += [*outcomes.comparison_blocks(outcome), Fold(_("The readings, as they were understood"), understood)]
    return blocks


def _is_told(outcome: Outcome, finding: Finding) -> bool:
    """Of the notes, only those about how the sheet was read. The questions have come already."""
    if finding.severity != "note":
        return not finding.check.is_question
    return isinstance(outcome, Evaluation) and finding in outcome.trial.remarks
