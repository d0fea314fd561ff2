"""A canal as reaches between gaugings."""

from fieldkit.core.fields import Field
from fieldkit.core.language import N_, Label
from fieldkit.core.problems import refusal
from fieldkit.core.quantities import FLOW, LENGTH, TEXT, TRIAL_NAME
from fieldkit.core.spelling import folded
from fieldkit.designs.canal.losses import CHECKS, RESULT_SPECS, compare, predict, reach_of
from fieldkit.designs.declaration import Design, DesignKind, Section
from fieldkit.designs.keys import share_key
from fieldkit.kinds import labels
from fieldkit.kinds.gauging.shared import GAUGINGS


def validate(design: Design) -> None:
    """A gauging may end one reach and start the next; any other second use would count its water twice."""
    names: list[str] = []
    for reach in map(reach_of, design.settings.sections("reach")):
        follows = names and folded(names[-1]) == folded(reach.upstream)
        for name in (*([] if follows else [reach.upstream]), *reach.turnouts, reach.downstream):
            if folded(name) in map(folded, names):
                raise refusal(
                    N_('The gauging "{trial}" stands at two places of the canal.'),
                    N_("List the reaches in the direction of flow, and give each branch a design of its own."),
                    trial=name,
                )
            names.append(name)
    if not names:
        raise refusal(N_("{field} is missing."), N_("Add it to the design."), field="[[reach]]")
    if design.settings.given("application_efficiency") and design.settings.given("application"):
        raise refusal(N_("{field} is given twice."), N_("Keep one."), field="application_efficiency")


REACH = Section(
    "reach",
    Label("Reach", "Tramo"),
    (
        Field("name", Label("Name", "Nombre"), TEXT, example="Lined reach"),
        Field(
            "upstream",
            Label("Upstream", "Aguas arriba"),
            TRIAL_NAME,
            required=True,
            example="Headworks",
            hint=N_("The name of the gauging trial where the reach begins."),
        ),
        Field(
            "downstream",
            Label("Downstream", "Aguas abajo"),
            TRIAL_NAME,
            required=True,
            example="Tail",
            hint=N_("The name of the gauging trial where it ends."),
        ),
        Field(
            "turnouts",
            Label("Turnouts", "Tomas"),
            TRIAL_NAME,
            many=True,
            example=("Turnout 1", "Turnout 2"),
            hint=N_("The gaugings of water delivered on the way, which is no loss."),
        ),
        Field("length", labels.LENGTH, LENGTH, "km", above=0, example=1.5),
        share_key("efficiency", labels.EFFICIENCY, 90, hint=N_("The least that the reach should deliver.")),
    ),
    repeated=True,
)

DESIGN_KIND = DesignKind(
    name="canal",
    label=Label("Canal", "Canal"),
    purpose=N_("Conveyance and project efficiency, and loss per unit length, from gaugings along a canal."),
    keys=(
        Field(
            "flow",
            labels.FLOW,
            FLOW,
            "L/s",
            above=0,
            example=300,
            hint=N_("The design flow at the head of the first reach."),
        ),
        share_key(
            "reservoir_efficiency",
            Label("Reservoir efficiency", "Eficiencia del depósito"),
            90,
            hint=N_("The share of the stored water that is released to the canal; if blank, all of it."),
        ),
        share_key(
            "application_efficiency",
            Label("Application efficiency", "Eficiencia de aplicación"),
            65,
            hint=N_("In the fields; it is needed for the project efficiency."),
        ),
        Field(
            "application",
            Label("Application trial", "Prueba de aplicación"),
            TRIAL_NAME,
            example="Furrow 1",
            hint=N_("In its place, the name of a furrow or soil-moisture trial that measured it."),
        ),
    ),
    sections=(REACH,),
    result_specs=RESULT_SPECS,
    checks=CHECKS,
    validate=validate,
    predict=predict,
    compare=dict.fromkeys(GAUGINGS, compare),
)
