"""What is known of a farm. The record serves every trial at its site, beside that trial's own design."""

from fieldkit.core.language import N_, Label
from fieldkit.designs.declaration import SITE, DesignKind
from fieldkit.designs.site import keys, results
from fieldkit.designs.site.farm import Farm, Stake, farm_of

__all__ = ["DESIGN_KIND", "Farm", "Stake", "farm_of"]

DESIGN_KIND = DesignKind(
    name=SITE,
    label=Label("Site record", "Ficha del sitio"),
    purpose=N_("A farm's client, crop, needs and prices, which give its trials run times and savings."),
    keys=keys.KEYS,
    usual=("client", "crop", "area", "peak_need", "season_need", "currency", "water_price", "energy_price"),
    result_specs=results.RESULT_SPECS,
    checks=results.CHECKS,
)
