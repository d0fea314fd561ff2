"""Links from findings to the cells of the form."""

from fieldkit.core.findings import Finding
from fieldkit.core.reading_names import readings_of
from fieldkit.report.parts.outcomes import LinkOf
from fieldkit.web.typed.sheet import Checked


def cell_links(checked: Checked, address: str = "") -> LinkOf:
    """To the first reading that each names, in the form at this address or else on this page.

    The anchor is `INPUT:PLACE`, which findings.js looks up: the field in question, or else the first measured one.
    """
    located = checked.located()
    readings, spots = [each for _table, each, _spot in located], {id(each): spot for _table, each, spot in located}

    def link(finding: Finding) -> str:
        if not (named := readings_of(finding, readings)):
            return ""
        spot, field = spots[id(named[0])], finding.values.get("field")
        name = next((each for each in spot.inputs if each.rpartition(".")[2] == field), spot.inputs[0])
        return f"{address}#{name}:{spot.place}" if address else f"{name}:{spot.place}"

    return link
