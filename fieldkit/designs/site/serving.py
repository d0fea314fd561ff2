"""Which trials a site's record draws on, and what it adds to each trial at its site."""

from collections.abc import Collection, Iterable

from fieldkit.core.findings import Finding
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.results import Column
from fieldkit.core.spelling import folded, nearest
from fieldkit.designs.declaration import Design, Prediction
from fieldkit.designs.site.farm import FIELD_KINDS, Farm, PumpTest, farm_of
from fieldkit.designs.site.field_saving import add_field_saving
from fieldkit.designs.site.keys import KEYS
from fieldkit.designs.site.pump_saving import add_pump_saving
from fieldkit.designs.site.results import LACKING, NO_DU, OPEN_ENDED, RESULT_SPECS, UNMATCHED
from fieldkit.designs.site.run_time import add_run_time, rate_of
from fieldkit.kinds.declaration import Evaluation
from fieldkit.methods.savings import is_open_ended


def consulted_kinds(record: Design, kind: str) -> tuple[str, ...]:
    """The kinds of trial at the site, in any campaign, that a trial of this kind draws on."""
    if kind == "pump":
        return FIELD_KINDS
    knows_pump = record.settings.given("pumping_head") and record.settings.given("pumping_efficiency")
    return ("pump",) if kind in FIELD_KINDS and not knows_pump else ()


def serve(record: Design, design: Design | None, consulted: Iterable[Evaluation], out: Evaluation) -> None:
    """`design` is the trial's own. `consulted` come latest first, and are read only as far as a usable one."""
    kind = out.trial.kind
    out.farm = Farm(record.name, record.settings, kind)
    if kind not in (*FIELD_KINDS, "pump") or not out.results:
        return
    out.result_specs += RESULT_SPECS
    if kind == "pump":
        add_pump_saving(out.farm, next((each for each in consulted if _has_du(each)), None), out)
    else:
        rate = rate_of(out, record.settings, design)
        pump = next(filter(None, map(PumpTest.of, consulted)), None)
        out.farm = Farm(record.name, record.settings, kind, pump, rate.needs)
        du = out.results["du"].si if _has_du(out) else None
        add_run_time(out.farm, rate, du, out)
        if du:
            add_field_saving(out.farm, du, out)
            if is_open_ended(du) and {"daily_run_time", "water_saving"} & out.results.keys():
                out.add_finding(OPEN_ENDED)
        elif "du" in out.results and not out.has_error:
            out.add_finding(NO_DU)
    if "money_saving" not in out.results and (lacking := out.farm.lacking()):
        out.add_finding(LACKING, needs=[label.lowered for label in lacking])


def _has_du(evaluation: Evaluation) -> bool:
    return not evaluation.has_error and "du" in evaluation.results and evaluation.results["du"].value > 0


def describe(record: Design, sites: Collection[str] | None) -> Prediction:
    """A record predicts nothing, so this is its values as they were read. With `sites`, it should be one of them."""
    out, farm = Prediction(design=record), farm_of(record)
    if rows := [(key.label, farm.shown(key.name)) for key in KEYS if record.settings.given(key.name)]:
        columns = Column(Label("Item", "Dato")), Column(Label("Value", "Valor"))
        out.add_table("record", N_("What the record holds"), columns, rows)
    if sites is not None and (stray := unmatched(record, sites)):
        out.findings.append(stray)
    return out


def unmatched(record: Design, sites: Collection[str]) -> Finding | None:
    """Says so where none of the trials' `sites` is the record's."""
    if folded(record.name) in map(folded, sites):
        return None
    if suggestion := nearest(record.name, sites) or next((s for s in sorted(sites) if _overlap(s, record.name)), None):
        advice = Message(N_('Did you mean "{suggestion}"?'), suggestion=suggestion)
    else:
        advice = Message(N_("It will serve the trials whose sheets give that name as their site."))
    return UNMATCHED.found(site=record.name, advice=advice)


def _overlap(one: str, other: str) -> bool:
    """As "Mezquite" and "Rancho El Mezquite" do."""
    shorter, longer = sorted((folded(one), folded(other)), key=len)
    return len(shorter) > 3 and shorter in longer
