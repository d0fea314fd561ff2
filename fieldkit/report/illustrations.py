"""The pictures of one trial, design or summary."""

import os
from dataclasses import dataclass, field

from fieldkit.core.outcome import Outcome
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Image
from fieldkit.report.figures import pictures
from fieldkit.report.images import thumbnail

LARGEST_SVG = 120_000  # [bytes]; a figure with more marks than this is lighter as pixels


@dataclass(frozen=True)
class Illustrations:
    figures: list[Image] = field(default_factory=list)
    photos: list[Image] = field(default_factory=list)
    failure: str = ""  # why the figures could not be drawn


def illustrate(subject: Outcome, large_type: bool = False, most: int | None = None) -> Illustrations:
    attachments = subject.trial.attachments if isinstance(subject, Evaluation) else ()
    photos = [photo for attachment in attachments if (photo := thumbnail(attachment))]
    try:
        return Illustrations(_figures(subject, large_type, most), photos)
    except Exception as error:
        if os.environ.get("FIELDKIT_DEBUG"):
            raise
        return Illustrations([], photos, f"{type(error).__name__}: {error}")


def illustrate_main(subject: Outcome) -> Illustrations:
    return illustrate(subject, most=1)


def _figures(subject: Outcome, large_type: bool, most: int | None) -> list[Image]:
    drawn = pictures(subject, "svg", large_type, most)
    if all(len(image.content) <= LARGEST_SVG for image in drawn):
        return drawn
    pixels = pictures(subject, "png", large_type, most)
    return [svg if len(svg.content) <= LARGEST_SVG else png for svg, png in zip(drawn, pixels, strict=True)]
