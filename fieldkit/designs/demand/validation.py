"""Keys of a demand design that contradict each other."""

from fieldkit.core.language import N_
from fieldkit.core.problems import refusal
from fieldkit.designs.declaration import Design
from fieldkit.designs.demand.climate import read_climwat
from fieldkit.designs.demand.crops import CROPS
from fieldkit.designs.demand.keys import CLIMATE, CROP, SOIL, WATER

_COUNTS = (
    (CROP, "kc", (1, 3)),
    (CROP, "stages", (4,)),
    (CLIMATE, "evapotranspiration", (1, 12)),
    (CLIMATE, "rain", (1, 12)),
)
_RIVALS = (
    (CROP, "salinity_threshold", "salt_tolerance"),
    (CLIMATE, "evapotranspiration", "climwat"),
    (CLIMATE, "rain", "rainfall"),
    (WATER, "conductivity", "sample"),
    *((SOIL, "storage", field.name) for field in SOIL.fields if field.name != "storage"),
)


def validate(design: Design) -> None:
    for section, key, counts in _COUNTS:
        lists = design.settings.section(section.name).lists
        if key in lists and len(lists[key]) not in counts:
            hint = N_("The counts it may have are: {counts}.")
            raise refusal(
                N_("{field} has {count} {count:value|values}."), hint, field=key, count=len(lists[key]), counts=counts
            )
    for section, one, other in _RIVALS:
        settings = design.settings.section(section.name)
        if settings.has(one) and settings.has(other):
            raise refusal(N_("{one} and {other} are both given."), N_("Keep one."), one=one, other=other)
    crop, soil = design.settings.section("crop"), design.settings.section("soil")
    listed = CROPS.get(crop.word("name"))
    if crop.given("planting") and not (crop.many("stages") or (listed and listed.stages)):
        raise refusal(N_("{field} is missing."), N_("Add it to the design."), field="[crop] stages")
    if crop.many("stages") and not crop.given("planting"):
        raise refusal(N_("{field} is missing."), N_("Add it to the design."), field="[crop] planting")
    if soil.given("field_capacity") and soil["wilting_point"] >= soil["field_capacity"]:
        raise refusal(N_("The wilting point is not below the field capacity."), N_("Correct it."))
    for file in design.files.values():
        read_climwat(file)
