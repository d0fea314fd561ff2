"""The law q = k h^x of an emitter or a gate: as the design states it, or from a calibration trial."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field, either
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.outcome import OWN_RULE, Outcome
from fieldkit.core.problems import refusal
from fieldkit.core.quantities import FLOW, HEAD, NUMBER, TRIAL_NAME
from fieldkit.designs.declaration import Section, Settings, Trials
from fieldkit.kinds import inputs_of, labels
from fieldkit.methods.intervals import Estimate, Uncertainty, combined, with_uncertainty
from fieldkit.methods.power_law import PowerLaw

EXTRAPOLATION_MARGIN = 0.1  # of the calibration's lowest and highest heads

CALIBRATION_UNUSABLE = check(
    "design-calibration-unusable",
    "error",
    N_('The calibration "{trial}" gives no law of flow against head, so nothing was predicted.'),
    N_("See that trial's findings, or write flow, head and exponent in the design."),
)
EXPONENT_BOUNDED = check(
    "design-exponent-bounded",
    "note",
    N_('The calibration "{trial}" gives an exponent of {fitted}. The prediction uses {used}.'),
    N_("Exponents run from 0, fully compensating, to 1, laminar. If the gap is large, check the calibration."),
)
EXTRAPOLATED = check(
    "design-law-extrapolated",
    "warning",
    N_('The design works at heads from {low} to {high}, but "{trial}" was calibrated from {least} to {most}.'),
    N_("Calibrate over the working heads; outside the tested range the curve is only an estimate."),
    OWN_RULE,
)
LAW_CHECKS = (CALIBRATION_UNUSABLE, EXPONENT_BOUNDED, EXTRAPOLATED)


@dataclass(frozen=True)
class EmitterLaw:
    """q = flow (h / head)^exponent, in SI, with a fit's errors as two independent parts."""

    flow: float
    head: float
    exponent: float
    flow_error: float = 0.0  # in ln flow, at a fixed exponent
    exponent_error: float = 0.0
    flow_per_exponent: float = 0.0  # how ln flow moves with that error: a gauge's zero shifts both
    flow_dof: float = math.inf
    exponent_dof: float = math.inf
    trial: str = ""  # the calibration that it comes from
    cv: Estimate | None = None  # of manufacture, where the calibration measured it
    calibrated: tuple[float, float] | None = None  # the calibration's lowest and highest heads

    @property
    def coefficient(self) -> float:
        """k: the flow at a head of 1 m."""
        return float(self.flow / self.head**self.exponent)

    def propagate(
        self, model: Callable[["EmitterLaw"], Mapping[str, float]], values: Mapping[str, float] | None = None
    ) -> dict[str, Estimate]:
        """A model's results with the intervals that the fit leaves them. `values` is `model(self)`, if at hand.

        The model runs again with the flow, then the exponent, one standard error away.
        """
        values = model(self) if values is None else values
        others = []
        if self.flow_error:
            others.append((model(replace(self, flow=self.flow * math.exp(self.flow_error))), self.flow_dof))
        if self.exponent_error:
            step = self.exponent_error if self.exponent + self.exponent_error <= 1 else -self.exponent_error
            flow = self.flow * math.exp(self.flow_per_exponent * step)
            others.append((model(replace(self, flow=flow, exponent=max(self.exponent + step, 0.0))), self.exponent_dof))

        def estimate(name: str, at: float) -> Estimate:
            error = combined(*(Uncertainty(abs(other.get(name, at) - at), dof) for other, dof in others))
            dof = min(error.dof, max(self.flow_dof, self.exponent_dof))  # both parts rest on one scatter
            return with_uncertainty(at, Uncertainty(error.sigma if error.sigma > 1e-7 * abs(at) else 0.0, dof))

        return {name: estimate(name, at) for name, at in values.items()}

    def check_range(self, low: float, high: float, out: Outcome) -> None:
        """Flag working heads that the calibration did not cover."""
        if self.calibrated is None:
            return
        least, most = self.calibrated
        if low < least * (1 - EXTRAPOLATION_MARGIN) or high > most * (1 + EXTRAPOLATION_MARGIN):
            heads = {"low": low, "high": high, "least": least, "most": most}
            out.add_finding(EXTRAPOLATED, trial=self.trial, **{name: Amount(head, "m") for name, head in heads.items()})


def law_section(
    name: str,
    label: Label,
    *more: Field,
    flow_unit: str = "L/h",
    example: tuple[float, float, float] = (2, 10, 0.5),
) -> Section:
    """A table that holds a law, and `more` keys. `example` is the template's flow, head [m] and exponent."""
    flow, head, exponent = example
    fields = (
        Field(
            "flow",
            labels.FLOW,
            FLOW,
            flow_unit,
            above=0,
            hint=N_("The flow of one outlet at the head below."),
            example=flow,
        ),
        Field("head", labels.HEAD, HEAD, "m", minimum=0.001, maximum=1000, example=head),
        Field(
            "exponent",
            Label("Exponent", "Exponente"),
            NUMBER,
            minimum=0,
            maximum=1,
            hint=N_("x in q = k h^x: 0 if fully compensating, 0.5 for an orifice, 1 if laminar."),
            example=exponent,
        ),
        Field(
            "calibration",
            labels.CALIBRATION,
            TRIAL_NAME,
            hint=N_("The name of a calibration trial, in place of flow, head and exponent."),
            example="My calibration",
        ),
    )
    return Section(name, label, (*fields, *more), needs=(either("flow + head + exponent", "calibration"),))


def validate_law(settings: Settings) -> None:
    if settings.given("calibration") and any(map(settings.given, ("flow", "head", "exponent"))):
        raise refusal(
            N_("[{table}] names a calibration and also gives flow, head or exponent."),
            N_("Keep one."),
            table=settings.declared.name,
        )


def read_law(settings: Settings, out: Outcome, trials: Trials) -> EmitterLaw | None:
    """The law of a `law_section`; None, with an error in `out`, where its calibration is absent or has none."""
    if not (name := settings.word("calibration")):
        return EmitterLaw(settings["flow"], settings["head"], settings["exponent"])
    if (calibration := trials.find(name, out, "calibration")) is None:
        return None
    fit: PowerLaw | None = getattr(calibration.detail, "law", None)
    if fit is None or "x" not in calibration.results:
        out.add_finding(CALIBRATION_UNUSABLE, trial=name)
        return None
    exponent = min(max(fit.slope, 0.0), 1.0)
    if abs(exponent - fit.slope) > 1e-9:
        out.add_finding(EXPONENT_BOUNDED, trial=name, fitted=fit.slope, used=exponent)
    heads = inputs_of(calibration.trial).rows()["head"]
    heads = heads[heads > 0]
    cv = calibration.results.get("cv_manufacturing")
    out.add_method(
        N_('The law q = k h^x comes from the calibration "{trial}". The intervals carry its error, and no other.'),
        trial=name,
    )
    level, slope = fit.uncertainty_at(math.exp(fit.centre)), fit.slope_uncertainty
    tied = sum(each.covariance for each in fit.errors) / slope.sigma**2 if slope.sigma else 0.0
    return EmitterLaw(
        flow=math.exp(fit.level),
        head=math.exp(fit.centre),
        exponent=exponent,
        flow_error=math.sqrt(max(level.sigma**2 - (tied * slope.sigma) ** 2, 0)),
        exponent_error=slope.sigma,
        flow_per_exponent=tied,
        flow_dof=level.dof,
        exponent_dof=slope.dof,
        trial=name,
        cv=cv.si if cv else None,
        calibrated=(float(heads.min()), float(heads.max())),
    )
