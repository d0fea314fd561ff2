"""One trial: its results, its readings and its history."""

import re
from collections import defaultdict

from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldkit.api.reports import with_letterhead
from fieldkit.core.findings import Finding
from fieldkit.core.language import N_, _
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError
from fieldkit.core.reading_names import readings_of
from fieldkit.core.trial import Reading, Source, Trial
from fieldkit.report import documents
from fieldkit.report.live_formulas import guarded_source
from fieldkit.report.parts.outcomes import LinkOf, headline_changes, outcome_alone
from fieldkit.report.parts.readings import excluded_values, flagged_cells, readings_tables
from fieldkit.report.parts.trial import description, fact_blocks
from fieldkit.report.sheets import sheet_csv
from fieldkit.store.database import StoreError
from fieldkit.store.evaluations import StoredTrial
from fieldkit.store.history import reading_place
from fieldkit.store.loading import LoadedTrial
from fieldkit.web.attachments import download
from fieldkit.web.notices import keep_notice
from fieldkit.web.paging import page_of
from fieldkit.web.site import site
from fieldkit.web.typed.cells import cell_links
from fieldkit.web.typed.correction import reopened

PAGES = Blueprint("trial", __name__, url_prefix="/trials/<trial_id>")

_READINGS_SHOWN = 600


def stored_trial(trial_id: str) -> StoredTrial:
    try:
        return site().store.get(trial_id)
    except StoreError:
        raise
    except InputError:
        abort(404, _("There is no such trial."))


def has_exclusions(would_be: LoadedTrial) -> bool:
    """Whether the store has set aside readings of a trial that is coming again, which its preview still counts."""
    return would_be.state != "new" and any(
        each.decisions for each in site().store.history(would_be.id) if each.in_force
    )


@PAGES.get("")
def show(trial_id: str) -> str:
    return _page(stored_trial(trial_id))


@PAGES.post("")
def exclude_or_restore(trial_id: str) -> ResponseReturnValue:
    """Exclude the ticked readings, or restore one."""
    before, store = stored_trial(trial_id), site().store
    restoring = "restore" in request.form
    rows_by_column = _chosen("restore" if restoring else "reading")
    reason = request.form.get("reason", "").strip()
    if request.form.get("revision") != str(before.revision):
        stale = Message(N_("The trial has changed since that page was shown, so nothing was done. Choose again."))
        return redirect(url_for(".show", trial_id=before.id, done=keep_notice("warning", stale)), 303)
    if not rows_by_column or not (restoring or reason):
        return _page(before, _("Tick the readings to exclude, and say why they should not count.")), 422
    changed: list[tuple[str, Reading]] = []
    for column, rows in rows_by_column.items():
        if restoring:
            changed += store.restore(before.id, *rows, column=column)
        else:
            changed += store.exclude(before.id, *rows, column=column, reason=reason)
    text = N_("Restored: {places}.") if restoring else N_("Excluded: {places}.")
    summary = Message(text, places=[reading_place(reading) for _table, reading in changed])
    effects = (
        Message(N_("{result}: it was {before}, and is now {now}."), result=label, before=was, now=now)
        for label, was, now in headline_changes(before.evaluation, store.get(before.id).evaluation)
    )
    done = keep_notice("good", summary, *effects) if changed else None
    return redirect(url_for(".show", trial_id=before.id, done=done), 303)


@PAGES.post("/whole")
def withdraw_or_reinstate(trial_id: str) -> ResponseReturnValue:
    stored, store = stored_trial(trial_id), site().store
    if "restore" in request.form:
        store.reinstate(stored.id)
    else:
        store.withdraw(stored.id, reason=request.form.get("reason", ""))
    return redirect(url_for(".show", trial_id=stored.id), 303)


@PAGES.get("/certificate")
def certificate(trial_id: str) -> Response:
    evaluation = stored_trial(trial_id).to_certify()
    return download(
        documents.certificate(evaluation, with_letterhead(site().store)), _file_name(evaluation.trial, "pdf")
    )


@PAGES.get("/sheet")
def sheet(trial_id: str) -> Response:
    trial = stored_trial(trial_id).trial
    return download(sheet_csv(trial), _file_name(trial, "csv"))


@PAGES.get("/files/<digest>")
def file(trial_id: str, digest: str) -> Response:
    found = next((each for each in _files(stored_trial(trial_id).trial) if each.digest == digest), None)
    return download(guarded_source(found).content, found.name) if found else abort(404)


def _page(stored: StoredTrial, problem: str = "") -> str:
    trial, evaluation = stored.trial, stored.evaluation
    page = page_of(list(trial.readings()), _READINGS_SHOWN)
    revisions = site().store.history(stored.id)
    form = reopened(next(each.trial for each in revisions if each.in_force))
    editor = url_for("typing.form", name=trial.kind, correct=stored.id)
    link_of = cell_links(form, editor) if form else _table_links(stored, page.number)
    *blocks, sources = [*fact_blocks(trial), *outcome_alone(evaluation, link_of)]
    return render_template(
        "trial.html",
        section="trials",
        stored=stored,
        trial=trial,
        about=description(trial),
        blocks=blocks,
        sources=sources,
        page=page,
        tables=list(readings_tables(trial, page.items)),
        flagged=evaluation.flagged_rows,
        flagged_cells=flagged_cells(evaluation),
        excluded=list(excluded_values(trial)),
        ticked=set(request.form.getlist("reading")),
        problem=problem,
        revisions=revisions,
        editor=form and editor,
        anchor=_anchor,
        files=_files(trial),
        reading_place=reading_place,
    )


def _table_links(stored: StoredTrial, shown: int) -> LinkOf:
    """To the first reading that a finding names, on whichever page of the trial's own table it is."""
    readings = [reading for _table, reading in stored.trial.readings()]

    def link(finding: Finding) -> str:
        if not (named := readings_of(finding, readings)):
            return ""
        page, anchor = readings.index(named[0]) // _READINGS_SHOWN + 1, _anchor(named[0])
        return anchor if page == shown else url_for("trial.show", trial_id=stored.id, page=page, _anchor=anchor)

    return link


def _anchor(reading: Reading) -> str:
    return f"reading-{reading.row}-{reading.column}" if reading.column else f"reading-{reading.row}"


def _chosen(name: str) -> dict[int | None, list[int]]:
    rows_by_column: dict[int | None, list[int]] = defaultdict(list)
    for text in request.form.getlist(name):
        if not (place := re.fullmatch(r"([0-9]{1,9}):([0-9]{0,9})", text)):
            abort(400)
        rows_by_column[int(place[2]) if place[2] else None].append(int(place[1]))
    return rows_by_column


def _files(trial: Trial) -> list[Source]:
    return [each for each in (trial.source, *trial.attachments) if each.content]


def _file_name(trial: Trial, suffix: str) -> str:
    return re.sub(r"[/\\]", "-", f"{trial.name}.{suffix}")
