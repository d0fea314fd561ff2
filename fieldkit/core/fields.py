"""The parts of a declaration. Validation, sheets, forms, SQL views and the reference all come from these."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

from fieldkit.core.aliases import GENERAL, AliasKey, AliasScope, find_aliases
from fieldkit.core.language import N_, Label
from fieldkit.core.quantities import COUNT, DATE, NUMBER, TEXT, Quantity
from fieldkit.core.spelling import folded


class Named:
    """Something that people may call by its name, either of its labels, or an alias from a `names.toml`."""

    name: str
    label: Label
    alias_keys: tuple[AliasKey, ...]  # never declared: `with_aliases` sets them

    @cached_property
    def aliases_by_language(self) -> dict[str, list[str]]:
        return find_aliases(self.alias_keys)

    @cached_property
    def aliases(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(alias for aliases in self.aliases_by_language.values() for alias in aliases))

    @cached_property
    def spellings(self) -> frozenset[str]:
        return frozenset(map(folded, (self.name, self.label.en, self.label.es, *self.aliases)))

    @property
    def called(self) -> Label:
        """For messages about a sheet: as a blank sheet spells it in each language."""
        return Label(self.name, self.label.es)

    def answers_to(self, typed: str) -> bool:
        return folded(typed) in self.spellings


@dataclass(frozen=True)
class Choice(Named):
    name: str
    label: Label
    alias_keys: tuple[AliasKey, ...] = ()


@dataclass(frozen=True)
class When:
    """A field or table applies only when a header field holds one of these choices."""

    field: str
    choices: tuple[str, ...]


@dataclass(frozen=True)
class Field(Named):
    """A header field, a column of readings, or a key of a design. Bounds and defaults are in `unit`."""

    name: str
    label: Label
    quantity: Quantity
    unit: str = ""  # the usual one: of the blank sheet, the form's first offer and the SQL view
    _: KW_ONLY
    required: bool = False
    default: float | str | None = None
    above: float | None = None  # past these three a value is impossible, and is refused
    minimum: float | None = None
    maximum: float | None = None
    usual: tuple[float, float] | None = None  # outside these a value is kept, and flagged as a likely unit slip
    choices: tuple[Choice, ...] = ()  # on a numeric field, words that may stand for a number
    alias_keys: tuple[AliasKey, ...] = ()
    hint: str = ""  # how to measure it
    when: When | None = None
    us: str | None = None  # the US unit, where it is not the usual counterpart
    unit_implied: bool = False  # a bare number is in `unit`: only where no other is in use, or the bounds rule it out
    repeats: bool = False  # a row of the table may be one repeat of it, so a sheet may give t1, t2, t3
    continues: bool = False  # a blank continues the value above, as merged cells do
    shared_by: str = ""  # written once, it holds for every reading of this other field, as a catch's time does
    per_interval: str = ""  # for a running total: the field that holds its step since the reading before
    or_text: bool = False  # a numeric field that keeps any other text as a name, such as lateral "A"
    sheet_only: bool = False  # read from people's own sheets, but on no blank sheet or form
    many: bool = False  # in a design: a list of such values
    example: float | str | tuple[float | str, ...] | None = None  # in a design: its value in the template

    def __post_init__(self) -> None:
        if self.quantity.is_numeric and self.quantity.symbol(self.unit) != self.unit:
            raise ValueError(f"{self.name}: {self.unit!r} is not a unit of {self.quantity.name}")

    def choice(self, typed: str) -> Choice | None:
        return next((choice for choice in self.choices if choice.answers_to(typed)), None) if self.choices else None

    def with_aliases(self, scope: AliasScope, table: str = "header") -> "Field":
        choices = tuple(replace(each, alias_keys=scope.keys(f"{self.name}.{each.name}")) for each in self.choices)
        return replace(self, choices=choices, alias_keys=scope.keys(self.name, f"{table}.{self.name}"))


@dataclass(frozen=True)
class Either:
    """Alternatives of which one must be given whole. Each names fields, or a table, that go together."""

    options: tuple[tuple[str, ...], ...]
    when: When | None = None

    def met_by(self, given: Collection[str]) -> bool:
        return any(all(name in given for name in option) for option in self.options)

    def worded(self, labels: Mapping[str, object], separator: str = " | ") -> str:
        return separator.join(" + ".join(str(labels.get(name, name)) for name in option) for option in self.options)

    def __str__(self) -> str:
        return self.worded({})


@dataclass(frozen=True)
class NeedLabel(Label):
    """Alternatives as a problem names them, with the fields themselves for a page to ask for."""

    need: Either


def either(*options: str, when: When | None = None) -> Either:
    """`either("flow", "volume + time")`."""
    return Either(tuple(tuple(name.strip() for name in option.split("+")) for option in options), when)


@dataclass(frozen=True)
class Grid:
    """A table may also come as a bare matrix of one of `values`; a cell's place fills `column` and `row`."""

    values: tuple[str, ...]
    column: str
    row: str


@dataclass(frozen=True)
class Table(Named):
    """A table of readings. A required field must be there as a column; its cells may still be blank."""

    name: str
    label: Label
    fields: tuple[Field, ...]
    _: KW_ONLY
    needs: tuple[Either, ...] = ()
    required: bool = True
    when: When | None = None
    grid: Grid | None = None
    alias_keys: tuple[AliasKey, ...] = ()
    single_pass: bool = False  # each place or time is read once, so where they start over another trial starts
    axes: tuple[str, ...] = ()  # the fields that tell one reading from another, and so may head rows and columns

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return by_name(self.fields)

    def with_aliases(self, scope: AliasScope) -> "Table":
        fields = tuple(field.with_aliases(scope, self.name) for field in self.fields)
        return replace(self, fields=fields, alias_keys=scope.keys(f"table.{self.name}"))

    def is_met_by(self, given: Collection[str]) -> bool:
        """Whether these columns are all that it needs, whatever the header holds."""
        required = (field.name for field in self.fields if field.required and not field.when)
        return all(name in given for name in required) and all(need.when or need.met_by(given) for need in self.needs)

    @property
    def matrix_axes(self) -> tuple[str, ...]:
        """What the rows and the columns of a bare matrix count, where it can be read as one."""
        counted = tuple(name for name in self.axes[:2] if self.by_name[name].quantity is COUNT)
        return counted if len(counted) == 2 and not any(self.by_name[name].required for name in counted) else ()


def by_name(fields: Iterable[Field]) -> dict[str, Field]:
    return {field.name: field for field in fields}


def _general(
    name: str, label: Label, quantity: Quantity = TEXT, *, limit: float | None = None, hint: str = ""
) -> Field:
    return Field(
        name, label, quantity, minimum=limit and -limit, maximum=limit, hint=hint, alias_keys=GENERAL.keys(name)
    )


def without_sheet_only(
    fields: tuple[Field, ...], needs: tuple[Either, ...]
) -> tuple[tuple[Field, ...], tuple[Either, ...]]:
    """The fields and needs that are asked for. Where that leaves a need one alternative, its fields are required."""
    hidden = {field.name for field in fields if field.sheet_only}
    kept, required = [], set[str]()
    for need in needs:
        options = tuple(option for option in need.options if hidden.isdisjoint(option))
        if len(options) == 1 < len(need.options) and not need.when:
            required.update(options[0])
        else:
            kept.append(replace(need, options=options))
    asked = (replace(each, required=True) if each.name in required else each for each in fields if not each.sheet_only)
    return tuple(asked), tuple(kept)


READINGS = Label("Readings", "Lecturas")


def readings_table(
    *fields: Field, needs: tuple[Either, ...] = (), axes: tuple[str, ...] = (), single_pass: bool = False
) -> Table:
    """A kind's main table, which is the one that `Inputs.rows` gives by default."""
    return Table("readings", READINGS, fields, needs=needs, axes=axes, single_pass=single_pass)


KIND = _general("kind", Label("Kind", "Tipo"))
LATITUDE = _general("latitude", Label("Latitude", "Latitud"), NUMBER, limit=90)
# A bare "Longitud" may be a length, so it is no alias: the sheet reader decides.
LONGITUDE = _general("longitude", Label("Longitude", "Longitud geográfica"), NUMBER, limit=180)
GENERAL_FIELDS = (
    _general("trial", Label("Trial", "Prueba"), hint=N_("A short name for it.")),
    _general("campaign", Label("Campaign", "Campaña")),
    _general("site", Label("Site", "Sitio")),
    _general("date", Label("Date", "Fecha"), DATE),
    _general("operator", Label("Operator", "Operador")),
    LATITUDE,
    LONGITUDE,
    _general("design", Label("Design", "Diseño"), hint=N_("The name of the design to compare with.")),
    _general("notes", Label("Notes", "Notas")),
)
NOTE = _general("note", Label("Note", "Nota"))
EXCLUDE = _general("exclude", Label("Exclude", "Excluir"))
GRID = _general("grid", Label("Grid", "Cuadrícula"))
