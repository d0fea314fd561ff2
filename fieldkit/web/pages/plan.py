"""Planning a trial, from a stored design or from a few sizes. The address holds all that a plan is made from."""

import re
from dataclasses import dataclass, field

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from fieldkit.core.fields import Field
from fieldkit.core.language import N_, _
from fieldkit.core.problems import InputError
from fieldkit.kinds import find_kind
from fieldkit.plans import SYSTEMS, blank_sheet_for, can_grid, plan_from_design, plan_from_sizes, system_for
from fieldkit.plans.declaration import System, TrialPlan
from fieldkit.plans.options import read_option
from fieldkit.report.figures import plan_map
from fieldkit.report.parts.trial_plan import screen_blocks
from fieldkit.report.trial_plan import plan_file
from fieldkit.store.index import IndexedDesign
from fieldkit.web.attachments import download
from fieldkit.web.site import Link, site

PAGES = Blueprint("plan", __name__, url_prefix="/plan")
LINK = Link(15, N_("Plan"), "plan.show")


@dataclass
class Asked:
    """What the address asks for, and what came of it."""

    system: System
    design: IndexedDesign | None
    plan: TrialPlan | None = None
    suits_cans: bool = False
    problems: dict[str, str] = field(default_factory=dict)  # by the box at fault, or "" for none

    @property
    def sizes(self) -> tuple[Field, ...]:
        return () if self.design else self.system.sizes


@PAGES.app_context_processor
def planned_kinds() -> dict[str, object]:
    """So that a design's page can link to its plan."""
    return {"planned_kinds": SYSTEMS}


@PAGES.get("")
def show() -> ResponseReturnValue:
    designs, design = site().store.design_index(), _design()
    if design and design.kind not in SYSTEMS:
        sheet = blank_sheet_for(design.kind)
        return render_template("plan_none.html", design=design, kind=find_kind(sheet) if sheet else None)
    if not design and request.args.get("system") not in SYSTEMS:
        plannable = [each for each in designs if each.kind in SYSTEMS]
        return render_template("plan_start.html", designs=plannable, systems=SYSTEMS)
    asked = _asked(design)
    if design or any(name.startswith("field.") for name in request.args):
        _make_plan(asked)
    query = {name: value for name, value in request.args.items() if re.match(r"design$|system$|field\.|unit\.", name)}
    page = render_template(
        "plan.html",
        asked=asked,
        blocks=screen_blocks(asked.plan, plan_map(asked.plan)) if asked.plan else [],
        query=query,
    )
    return page, 422 if asked.problems else 200


@PAGES.get("/sheet.<any(csv, xlsx, pdf):file_format>")
def sheet(file_format: str) -> ResponseReturnValue:
    asked = _asked(_design())
    _make_plan(asked)
    if not asked.plan:
        abort(422, " ".join(asked.problems.values()))
    name = re.sub(r"\W+", "-", asked.design.name if asked.design else str(asked.system.label)).strip("-")[:80]
    return download(plan_file(asked.plan, file_format), f"plan-{name}.{file_format}")


def _design() -> IndexedDesign | None:
    if not (number := request.args.get("design")):
        return None
    found = next((each for each in site().store.design_index() if str(each.id) == number), None)
    return found or abort(404, _("There is no such design, or a newer one has taken its place."))


def _asked(design: IndexedDesign | None) -> Asked:
    wanted = request.args.get("system", "")
    return Asked((system_for(design.kind, wanted) if design else SYSTEMS.get(wanted)) or abort(404), design)


def _make_plan(asked: Asked) -> None:
    typed = {}
    for each in (*asked.sizes, *asked.system.options):
        try:
            text, unit = (request.args.get(f"{part}.{each.name}", "") for part in ("field", "unit"))
            if entry := read_option(each, text, unit):
                typed[each.name] = entry
        except InputError as error:
            asked.problems[f"field.{each.name}"] = str(error)
    if asked.problems:
        return
    try:
        if asked.design:
            prediction = site().store.prediction(asked.design)
            asked.plan = plan_from_design(asked.system, prediction, typed, asked.design.campaign)
            asked.suits_cans = asked.system.name == "block" and can_grid.suits(prediction)
        else:
            asked.plan = plan_from_sizes(asked.system, typed)
    except InputError as error:
        asked.problems[""] = str(error)
