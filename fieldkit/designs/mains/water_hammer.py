"""The surge when a valve shuts, along the line that feeds it."""

from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from fieldkit.core.display import Amount
from fieldkit.core.fields import Choice, Field, either
from fieldkit.core.findings import check
from fieldkit.core.language import N_, Label
from fieldkit.core.messages import Message
from fieldkit.core.quantities import CHOICE, DURATION, LENGTH, NUMBER, TEXT, Quantity
from fieldkit.core.results import Column
from fieldkit.designs.declaration import Prediction, Section, Settings
from fieldkit.designs.mains.network import Link, Network, find_by_name
from fieldkit.kinds.fields import pressure_field
from fieldkit.methods import Floats, surge
from fieldkit.methods.cross_section import circle_area

MODULUS = Quantity("modulus", {"pressure": 1}, ("GPa", "MPa", "kg/cm2", "psi"))

PIPE_UNKNOWN = check(
    "mains-pipe-unknown",
    "error",
    N_('The design names the pipe "{pipe}", which the network does not have.'),
    N_("Write the pipe's ID as it is in the EPANET file."),
)
OVER_RATING = check(
    "mains-surge-high",
    "warning",
    N_(
        "Closing the valve on pipe {pipe} in {closure} raises the pressure at node {node} to {peak}; the pipe is rated "
        "for {rating}."
    ),
    "{remedy}",
    N_("Aguilar (1998), chapter 4"),
    fault=True,
)
VACUUM = check(
    "mains-surge-vacuum",
    "warning",
    N_("When the valve on pipe {pipe} closes, water hammer may drop the pressure at node {node} to {head}."),
    N_(
        "Close the valve on pipe {pipe} more slowly, or install an air valve at node {node}: a vacuum can collapse the "
        "pipe."
    ),
    N_("Aguilar (1998), chapter 4"),
    fault=True,
)
PLASTIC_UNNAMED = check(
    "mains-surge-plastic",
    "note",
    N_(
        "Pipe {pipe} is given only as plastic, so its wave speed and the surge of a quick closure are on the high side."
    ),
    N_('Write "pvc" or "pe" as its material, or give its modulus.'),
)
CHECKS = (PIPE_UNKNOWN, OVER_RATING, VACUUM, PLASTIC_UNNAMED)

PIPE = Label("Pipe", "Tubería")
CLOSURE = Label("Closure time", "Tiempo de cierre")
WAVE_SPEED = Label("Wave speed", "Celeridad")
PERIOD = Label("Pipe period", "Período de la tubería")
RISE = Label("Surge", "Sobrepresión")
PEAK = Label("Peak head", "Carga máxima con golpe de ariete")

SECTION = Section(
    "surge",
    Label("Surge check", "Golpe de ariete"),
    (
        Field(
            "pipe", PIPE, TEXT, required=True, example="24", hint=N_("The valve is at the downstream end of this pipe.")
        ),
        Field("closure", CLOSURE, DURATION, "s", required=True, minimum=0, example=22),
        Field(
            "material",
            Label("Material", "Material"),
            CHOICE,
            example="asbestos-cement",
            choices=(
                Choice("steel", Label("Steel", "Acero")),
                Choice("cast-iron", Label("Cast iron", "Hierro fundido")),
                Choice("asbestos-cement", Label("Asbestos cement", "Asbesto cemento")),
                Choice("concrete", Label("Concrete", "Concreto")),
                Choice("plastic", Label("Plastic", "Plástico")),
                Choice("pvc", Label("PVC", "PVC")),
                Choice("pe", Label("Polyethylene", "Polietileno")),
            ),
        ),
        Field(
            "modulus",
            Label("Modulus of elasticity", "Módulo de elasticidad"),
            MODULUS,
            "GPa",
            minimum=0.05,
            maximum=300,
            example=3,
            hint=N_("In place of the material, where the pipe's maker states it."),
        ),
        Field("wall", Label("Wall thickness", "Espesor"), LENGTH, "mm", above=0, maximum=500, example=53),
        Field(
            "diameter_ratio",
            Label("Diameter over wall", "Diámetro entre espesor"),
            NUMBER,
            minimum=2,
            example=15,
            hint=N_("In place of the wall, where the line has several diameters of one class."),
        ),
        pressure_field("rating", Label("Pressure rating", "Presión nominal"), above=0, example=200),
    ),
    needs=(either("material", "modulus"), either("wall", "diameter_ratio")),
    required=False,
    repeated=True,
)


@dataclass(frozen=True)
class Surge:
    line: list[Link]  # from the source to the valve
    closure: float
    wave_speed: float  # at the valve
    period: float
    rises: Floats  # at the end of each link, as are the peaks
    peaks: Floats
    rating: float | None


def check_surges(network: Network, settings: Settings, out: Prediction) -> list[Surge]:
    surges = []
    for valve in settings.sections("surge"):
        if (pipe := find_by_name(valve.word("pipe"), network.links)) and pipe.is_pipe:
            surges.append(_surge(network, pipe, valve, out))
        else:
            out.add_finding(PIPE_UNKNOWN, pipe=valve.word("pipe"))
    if not settings.sections("surge"):
        out.add_skipped_check(N_("the surge"), "[[surge]]")
    if not surges:
        return []
    worst = max(surges, key=lambda each: each.peaks.max())
    out.add_result("surge", float(worst.rises[-1]))
    out.add_result("peak_head", float(worst.peaks.max()))
    out.add_result("wave_speed", worst.wave_speed)
    out.add_result("period", worst.period)
    out.add_method(
        N_(
            "The wave's speed is Allievi's 9900/√(48.3 + K D/e). A valve that shuts within the period 2L/c raises the "
            "head by Joukowsky's c V/g; a slower one by Michaud's 2 L V/(g τ) (Aguilar 1998, chapter 4)."
        )
    )
    columns = (
        Column(PIPE),
        Column(CLOSURE, "s"),
        Column(PERIOD, "s"),
        Column(WAVE_SPEED, "m/s"),
        Column(RISE, "m", "psi"),
        Column(PEAK, "m", "psi"),
    )
    table = ((s.line[-1].name, s.closure, s.period, s.wave_speed, s.rises[-1], s.peaks.max()) for s in surges)
    out.add_table("surges", N_("Surge at each valve"), columns, table)
    return surges


def _surge(network: Network, pipe: Link, valve: Settings, out: Prediction) -> Surge:
    """The wave turns back at a source, a pump or a reducing valve. Only the flow through the valve is stopped."""
    feeding = takewhile(lambda link: not link.sets_head, network.upstream(pipe.start))
    line = [link for link in (pipe, *feeding) if link.is_pipe][::-1]
    lengths, diameters = np.array([link.length for link in line]), np.array([link.diameter for link in line])
    velocities = np.minimum([link.flow for link in line], pipe.flow) / circle_area(diameters)
    modulus = valve.get("modulus")
    coefficient = surge.wall_coefficient(modulus) if modulus else surge.WALL_COEFFICIENTS[valve.word("material")]
    if not modulus and valve.word("material") == "plastic":
        out.add_finding(PLASTIC_UNNAMED, pipe=pipe.name)
    ratios = diameters / valve["wall"] if valve.given("wall") else np.full(len(line), valve["diameter_ratio"])
    speeds = surge.allievi_wave_speed(coefficient, ratios)
    rises = surge.head_rises(lengths, velocities, speeds, valve["closure"])
    working = np.array([link.end.head for link in line])
    at_rest = line[0].start.grade - np.array([link.end.elevation for link in line])
    peaks, troughs = np.maximum(working + rises, at_rest), working - rises

    rating = valve.get("rating")
    if rating is None:
        out.add_skipped_check(N_("the surge against the pipe's rating"), valve.fields["rating"].label)
    elif peaks.max() > rating:
        out.add_finding(
            OVER_RATING,
            pipe=pipe.name,
            closure=Amount(valve["closure"], "s"),
            node=line[peaks.argmax()].end.name,
            peak=Amount(peaks.max(), "m", "psi"),
            rating=Amount(rating, "m", "psi"),
            remedy=_remedy(lengths, velocities, speeds, rating - working, at_rest.max() < rating),
        )
    if troughs.min() < 0 <= working.min():
        head = Amount(max(troughs.min(), -10.0), "m", "psi")  # water boils at about -10 m
        out.add_finding(VACUUM, pipe=pipe.name, node=line[troughs.argmin()].end.name, head=head)
    return Surge(line, valve["closure"], float(speeds[-1]), surge.wave_period(lengths, speeds), rises, peaks, rating)


def _remedy(lengths: Floats, velocities: Floats, speeds: Floats, margins: Floats, holds_at_rest: bool) -> Message:
    if not holds_at_rest or margins.min() <= 0:
        return Message(
            N_("Use a stronger pipe, or reduce the pressure: the pipe is too weak even without water hammer.")
        )
    closure = Amount(np.floor(surge.safe_closure(lengths, velocities, speeds, margins)) + 1, "s")
    return Message(N_("Take at least {closure} to close the valve, or install a relief valve."), closure=closure)
