"""Readings that have no places: in rows like text, with no pipes or ground that would suggest any."""

from collections.abc import Sequence

import numpy as np

from fieldkit.methods import Floats
from fieldkit.report.figures.maps.marks import draw_heading
from fieldkit.report.figures.maps.scale import KEY_HEIGHT, paint_readings
from fieldkit.report.figures.maps.sketch import HEIGHT, WIDTH, Sketch

LEAST_COLUMNS = 8


def list_readings(
    values: Floats, mean: float, heading: str, general: Sequence[str]
) -> tuple[Sketch, Floats, Floats, tuple[float, float]]:
    """Returns each one's place, and the size of a spot."""
    count = len(values)
    columns = min(count, max(LEAST_COLUMNS, int(np.ceil(np.sqrt(count * (1.6 if count <= 130 else 3.2))))))
    row, column = np.divmod(np.arange(count), columns)
    rows = int(row[-1]) + 1
    sketch = Sketch(min(HEIGHT, 34 + KEY_HEIGHT + 40 * rows))
    top = draw_heading(sketch, heading, general) + 4
    room = min((WIDTH - 8) / columns, 60), (sketch.height - KEY_HEIGHT - 4 - top) / rows
    x, y = WIDTH / 2 + (column - (columns - 1) / 2) * room[0], top + (row + 0.5) * room[1]
    return sketch, x, y, paint_readings(sketch, x, y, values, mean, room)
