"""A manifold and its laterals: drip, tape, micro-sprinklers, or a single sprinkler lateral."""

from fieldkit.core.fields import either
from fieldkit.core.language import N_, Label
from fieldkit.designs.block import comparison, keys, prediction, reading, remedies, rules
from fieldkit.designs.block.validation import validate
from fieldkit.designs.declaration import DesignKind
from fieldkit.designs.emitter_law import LAW_CHECKS
from fieldkit.diagnosis import DIAGNOSIS_CHECKS

DESIGN_KIND = DesignKind(
    name="block",
    label=Label("Irrigation block", "Sección de riego"),
    purpose=N_("The flow and head of every emitter on a manifold and its laterals, or on one sprinkler lateral."),
    keys=keys.KEYS,
    needs=(either("inlet_head", "supply"),),
    sections=keys.SECTIONS,
    usual=("emitter.cv", "lateral.slope", "lateral.sides", "manifold", "manifold.slope"),
    result_specs=prediction.RESULT_SPECS,
    checks=(
        remedies.UNEVEN,
        *rules.RULE_CHECKS,
        prediction.NO_FLOW,
        prediction.UNSOLVED,
        reading.TRIAL_UNUSABLE,
        reading.PROFILE_SHORT,
        reading.SLOPE_BARE,
        *LAW_CHECKS,
        *comparison.COMPARISON_CHECKS,
        *DIAGNOSIS_CHECKS,
    ),
    validate=validate,
    predict=prediction.predict,
    consults=comparison.GAUGINGS,
    compare={
        "emitter-survey": comparison.compare_survey,
        "catch-can": comparison.compare_cans,
        **dict.fromkeys(comparison.GAUGINGS, comparison.compare_gauging),
    },
)
