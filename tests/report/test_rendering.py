"""The quick way of drawing gives the picture that matplotlib's own `savefig` gives."""

import io
import re

import matplotlib
import numpy as np
import pytest
from PIL import Image

from fieldkit.report.figures.canvas import STYLE, legend_below, panels
from fieldkit.report.figures.rendering import DPI, rendered


def made_up():
    """Logarithmic, reversed, named and twin axes, a colour bar, and a power of ten that is left to matplotlib."""
    figure, (first, second) = panels(2)
    first.loglog([1, 30], [2, 500], label="Fit")
    first.set(xlabel="Time", ylabel="Depth", title="Ring")
    first.twinx().plot([1, 30], [2e7, 9e7], label="Volume")
    figure.colorbar(second.pcolormesh([[1, 2], [3, 4]]), label="Catch")
    second.set_xticks([0.5, 1.5], ["North", "South\nend"], rotation=45, ha="right")
    second.get_xticklabels()[1].set_color("red")
    second.invert_yaxis()
    legend_below(figure, 2)
    return figure


@pytest.fixture
def both():
    def draw(file_format):
        with matplotlib.rc_context(STYLE):
            usual = io.BytesIO()
            figure, twin = made_up(), made_up()
            if file_format == "png":  # after the SVG, as for a map that proves too heavy
                rendered(figure, "svg")
                twin.savefig(io.BytesIO(), format="svg")
            twin.savefig(usual, format=file_format, dpi=DPI)
            return rendered(figure, file_format), usual.getvalue()

    return draw


def test_a_png_has_the_same_pixels(both):
    quick, usual = (np.asarray(Image.open(io.BytesIO(each)), dtype=int) for each in both("png"))
    assert np.mean(abs(quick - usual).max(axis=2) > 40) < 0.0005


def test_an_svg_has_the_same_words_in_the_same_places(both):
    def words(svg):
        found = re.findall(r'<text[^>]*?(?: x="|translate\()([\d.]+)(?:" y="| )([\d.]+)[^>]*>([^<]+)<', svg.decode())
        return sorted((text, float(x), float(y)) for x, y, text in found)

    quick, usual = map(words, both("svg"))
    assert [each[0] for each in quick] == [each[0] for each in usual] and len(quick) > 20
    assert np.allclose([each[1:] for each in quick], [each[1:] for each in usual], atol=0.3)
