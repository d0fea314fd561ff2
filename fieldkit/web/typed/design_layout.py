"""Which boxes a design's form shows first and which under "more", from its kind's declaration."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from fieldkit.core.fields import Field
from fieldkit.core.language import N_, Label
from fieldkit.core.quantities import FILE_NAME, TRIAL_NAME
from fieldkit.designs.declaration import DesignKind, Section
from fieldkit.web.typed.design import prefixes
from fieldkit.web.typed.design_catalogue import PIPE_KEYS

# A file tells one spacing from another by its table. A box, and a message about it, must do so alone.
_BLOCK_WORDS = {
    "inlet_head": (Label("Pressure at the inlet", "Presión a la entrada"), N_("After the block's valve.")),
    "emitter.flow": (Label("Rated flow", "Caudal nominal"), N_("Of one emitter.")),
    "emitter.head": (Label("At a pressure of", "A una presión de"), N_("The one that goes with that flow.")),
    "emitter.exponent": (Label("Exponent x", "Exponente x"), N_("Usually near 0.5; 0 if pressure-compensating.")),
    "emitter.cv": (Label("Manufacturing CV", "CV de fabricación"), N_("From the catalogue, as in 0.05 or 5 %.")),
    "lateral.diameter": (
        Label("Lateral's inside diameter", "Diámetro interior del lateral"),
        N_("A 16 mm hose is about 13.6 mm inside."),
    ),
    "lateral.emitters": (Label("Emitters on a lateral", "Emisores por lateral"), ""),
    "lateral.spacing": (Label("Between emitters", "Separación entre emisores"), ""),
    "lateral.slope": (Label("Lateral's slope", "Pendiente del lateral"), N_("Negative if the water runs downhill.")),
    "lateral.sides": (Label("Sides with laterals", "Lados con laterales"), N_("1 or 2.")),
    "manifold.diameter": (Label("Manifold's inside diameter", "Diámetro interior de la distribuidora"), ""),
    "manifold.laterals": (Label("Laterals on one side", "Laterales por lado"), ""),
    "manifold.spacing": (Label("Between laterals", "Separación entre laterales"), ""),
    "manifold.slope": (
        Label("Manifold's slope", "Pendiente de la distribuidora"),
        N_("Negative if the water runs downhill."),
    ),
}
# The kinds of trial that a key may name. Any other such key names a gauging.
_NAMED_KINDS = {
    "calibration": ("calibration",),
    "levelling": ("levelling",),
    "pump_test": ("pump",),
    "rainfall": ("rainfall",),
    "sample": ("water-sample",),
    "application": ("furrow", "soil-moisture"),
}


@dataclass(frozen=True)
class Group:
    """The boxes of one table, or of one row of a repeated table."""

    title: str
    prefix: str
    keys: list[Field]
    row: int = 0
    has_pipe: bool = False  # a list of stock pipes stands for the material, the size and the SDR


@dataclass(frozen=True)
class AddRow:
    """The button under a repeated table."""

    title: str
    prefix: str  # of the row that it adds


def worded_for_form(kind: DesignKind) -> DesignKind:
    if kind.name != "block":
        return kind

    def worded(keys: tuple[Field, ...], start: str) -> tuple[Field, ...]:
        found = ((key, _BLOCK_WORDS.get(start + key.name)) for key in keys)
        return tuple(replace(key, label=words[0], hint=words[1]) if words else key for key, words in found)

    sections = tuple(replace(each, fields=worded(each.fields, f"{each.name}.")) for each in kind.sections)
    return replace(kind, keys=worded(kind.keys, ""), sections=sections)


def kinds_named_by(kind: DesignKind, key: Field) -> tuple[str, ...]:
    """A key that is not listed names one of the trials that the design is compared with."""
    return _NAMED_KINDS.get(key.name, tuple(kind.compare))


def groups(kind: DesignKind, values: Mapping[str, str], *, first: bool) -> list[Group | AddRow]:
    """Those that the form shows first, or the rest."""
    return list(_groups(kind, kind.top, "", "", "", values, first, essential=True))


def rows(section: Section, outer: str, title: str, values: Mapping[str, str]) -> Iterator[Group | AddRow]:
    """A row's boxes stay together, and a table that is required has at least one."""
    start = f"{outer}{section.name}."
    own = prefixes(values, outer, section) or ([f"{start}1."] if section.required else [])
    for row, prefix in enumerate(own, 1):
        yield _group(section, title, prefix, list(section.fields), row)
    yield AddRow(title, f"{start}{int(own[-1].split('.')[-2]) + 1 if own else 1}.")


def _groups(
    kind: DesignKind,
    section: Section,
    path: str,
    prefix: str,
    title: str,
    values: Mapping[str, str],
    first: bool,
    essential: bool,
) -> Iterator[Group | AddRow]:
    names = kind.essentials(section, path) if essential else set()
    if essential:  # an alternative that the store or a file supplies is offered beside what it replaces
        others = {name for need in section.needs for option in need.options for name in option}
        names |= {key.name for key in section.fields if key.name in others and key.quantity in (TRIAL_NAME, FILE_NAME)}
    group = _group(section, title, prefix, [key for key in section.fields if (key.name in names) == first])
    if group.keys:
        yield group
    for child in section.sections:
        inner, label = f"{path}.{child.name}".strip("."), f"{title}: {child.label}" if title else str(child.label)
        if not child.repeated:
            own = f"{prefix}{child.name}."
            yield from _groups(kind, child, inner, own, label, values, first, child.name in names)
        elif (child.name in names) == first:
            yield from rows(child, prefix, label, values)


def _group(section: Section, title: str, prefix: str, keys: list[Field], row: int = 0) -> Group:
    if not {key.name for key in section.fields}.issuperset(PIPE_KEYS):
        return Group(title, prefix, keys, row)
    kept = [key for key in keys if key.name not in PIPE_KEYS]
    return Group(title, prefix, kept, row, has_pipe=any(key.name == "diameter" for key in kept))
