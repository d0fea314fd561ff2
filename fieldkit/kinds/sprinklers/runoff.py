"""An application rate against the long-term infiltration that rings measured at the same site."""

from fieldkit.core.display import Amount
from fieldkit.core.findings import check
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.outcome import Outcome
from fieldkit.kinds.declaration import Evaluation
from fieldkit.methods.intervals import Estimate, indistinguishable

RINGS = "double-ring"
REYNA = N_("Reyna (2000)")

RUNOFF = check(
    "rate-above-infiltration",
    "warning",
    N_('Water is applied at {rate}, but the wet soil takes in only {intake} (trial "{ring}").'),
    N_("Use smaller nozzles, or irrigate more often for less time, to avoid ponding and runoff."),
    REYNA,
    fault=True,
)
RUNOFF_POSSIBLE = check(
    "rate-near-infiltration",
    "note",
    N_('Water is applied at {rate}, too near the long-term infiltration of {intake} in "{ring}" to rule out runoff.'),
    N_("Look for ponding at the end of an irrigation, or run more rings."),
    REYNA,
)
RUNOFF_CHECKS = (RUNOFF, RUNOFF_POSSIBLE)


def check_runoff(rate: Estimate, rings: list[Evaluation], out: Outcome) -> None:
    """The slowest ring decides, since that is where water will stand first."""
    measured = [
        (ring.results["long_term_rate"].si, ring.trial.name) for ring in rings if "long_term_rate" in ring.results
    ]
    if not measured:
        out.add_skipped_check(
            N_("whether the soil takes the water as fast as it is applied"),
            Message(N_("a double-ring trial at the same site")),
        )
        return
    intake, ring = min(measured, key=lambda pair: (pair[0].value, pair[1]))
    values = {"rate": Amount(rate, "mm/h"), "intake": Amount(intake, "mm/h"), "ring": ring}
    if indistinguishable(rate, intake):
        out.add_finding(RUNOFF_POSSIBLE, **values)
    elif rate.value > intake.value:
        out.add_finding(RUNOFF, **values)
    else:
        out.add_method(N_('The rate of {rate} is below the long-term infiltration of {intake} in "{ring}".'), **values)
