"""The sample campaign's report. It is made in the background, and nothing of it enters the store."""

import contextvars
import threading
from collections.abc import Sequence
from dataclasses import dataclass

from flask import Blueprint, current_app, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from fieldkit.api.demo import assess_sample
from fieldkit.core.language import language, unit_system
from fieldkit.report.content import Block, Heading
from fieldkit.report.parts.report import report_blocks

PAGES = Blueprint("demo", __name__, url_prefix="/demo")


@dataclass
class _Job:
    percent: int = 0
    blocks: Sequence[Block] = ()
    error: Exception | None = None

    def run(self) -> None:
        try:
            self.blocks = list(report_blocks(assess_sample(), None, self._advance, annex=False))
        except Exception as error:  # the page that waits for it shows it
            self.error = error

    def _advance(self, done: int, total: int) -> None:
        self.percent = 100 * done // max(total, 1)


@PAGES.post("")
def start() -> ResponseReturnValue:
    job = _Job()
    if _jobs().setdefault((language(), unit_system()), job) is job:
        threading.Thread(target=contextvars.copy_context().run, args=[job.run], daemon=True).start()
    return redirect(url_for(".show"), 303)


@PAGES.get("")
def show() -> ResponseReturnValue:
    job = _jobs().get(key := (language(), unit_system()))
    if job and job.error:
        _jobs().pop(key, None)  # so that it can be tried again
        raise job.error
    blocks = job.blocks if job else ()
    listed = [each for each in blocks if isinstance(each, Heading) and each.listed]
    page = render_template("demo.html", job=job, blocks=blocks, listed=listed)
    return page, {"Refresh": "1"} if job and not blocks else {}


def _jobs() -> dict[tuple[str, str], _Job]:
    jobs: dict[tuple[str, str], _Job] = current_app.extensions.setdefault("fieldkit.demo", {})
    return jobs
