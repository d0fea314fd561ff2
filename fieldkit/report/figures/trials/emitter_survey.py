import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedFormatter, FixedLocator

from fieldkit.core.display import number, shown, titled
from fieldkit.core.language import _
from fieldkit.kinds.declaration import Evaluation
from fieldkit.kinds.emitters.emitter_survey import Survey
from fieldkit.methods import Floats
from fieldkit.report.figures.canvas import FAINT, FLAGGED, MEASURED, PREDICTED, Drawing, panels

MOST_TICKS = 16


def draw(evaluation: Evaluation) -> Drawing:
    survey: Survey = evaluation.detail
    flows = shown(survey.flows, "L/h")
    figure, (axes,) = panels(height=2.8)
    places = _lay_out_laterals(axes, survey, flows)
    for which, marker, colour, label in (
        (~survey.clogged & ~survey.doubtful, "o", MEASURED, _("Reading")),
        (survey.clogged, "v", FLAGGED, _("Clogged")),
        (survey.doubtful, "X", FLAGGED, _("Doubtful reading")),
    ):
        if which.any():
            axes.plot(places[which], flows[which], marker, color=colour, label=label, clip_on=False)
    axes.axhline(flows.mean(), color=PREDICTED, label=_("Mean"))
    if du := evaluation.results.get("du"):
        axes.axhline(flows.mean() * du.si.value, color=PREDICTED, linestyle=":", label=_("Mean of the low quarter"))
    axes.set(ylabel=titled(_("Flow"), "L/h"), ylim=(0, 1.1 * flows.max()))
    return Drawing(figure, _("The flow of each emitter, in the order recorded along each lateral."), legend_columns=5)


def _lay_out_laterals(axes: Axes, survey: Survey, flows: Floats) -> Floats:
    """Give each lateral a slot on the axis, join its emitters, and return each emitter's place."""
    rows = survey.rows
    if not rows.has("lateral"):
        axes.set_xlabel(_("Emitter"))
        return np.arange(1.0, len(flows) + 1)
    sides = {choice.name: str(choice.label)[0] for choice in rows.table.by_name["side"].choices}
    names = [
        (word or number(lateral)) + sides.get(side, "")
        for word, lateral, side in zip(rows.words("lateral"), rows["lateral"], rows.words("side"), strict=True)
    ]
    laterals = list(dict.fromkeys(names))
    places = np.zeros(len(flows))
    lines: list[Floats] = []
    for slot, lateral in enumerate(laterals):
        on_it = np.array(names) == lateral
        places[on_it] = slot + np.linspace(-0.5, 0.5, on_it.sum() + 2)[1:-1]
        lines += [np.vstack((places[on_it], flows[on_it])), np.full((2, 1), np.nan)]
    axes.plot(*np.hstack(lines), color=FAINT, linewidth=0.8)
    every = -(-len(laterals) // MOST_TICKS)
    axes.xaxis.set_major_locator(FixedLocator(range(0, len(laterals), every)))
    axes.xaxis.set_major_formatter(FixedFormatter([name[:10] for name in laterals[::every]]))
    axes.set_xlabel(_("Lateral"))
    axes.grid(False, axis="x")
    return places
