"""All the pictures of a report. They are kept beside it, so that the next report draws only what has changed."""

import base64
import hashlib
import json
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from typing import TypeAlias

from fieldkit.core.language import language, unit_system
from fieldkit.core.outcome import Outcome
from fieldkit.core.progress import Progress
from fieldkit.core.workers import Workers, started_early
from fieldkit.kinds.declaration import Evaluation
from fieldkit.report.content import Image
from fieldkit.report.figures import DRAWING_MODULES
from fieldkit.report.illustrations import Illustrations, illustrate, illustrate_main
from fieldkit.summaries import Summary

Gallery: TypeAlias = Callable[[Outcome], Illustrations]

WORTH_A_PROCESS = 6  # subjects; starting one costs about as much as drawing these
MOST_PROCESSES = 16  # each holds its own matplotlib, of some 100 MB


def gather(
    subjects: Sequence[Outcome], folder: Path | None = None, progress: Progress | None = None, main_only: bool = False
) -> Gallery:
    """Draw those subjects that `folder` does not hold, and leave it holding these alone.

    `main_only` draws no more than the first figure of each, and uses and leaves what a whole report kept.
    """
    shelf = folder / f"{language()}-{unit_system()}" if folder else None
    paths = {id(each): shelf / f"{key}.pictures" for each in subjects if shelf and (key := _key(each))}
    if main_only:
        paths = {place: path if path.exists() else path.with_suffix(".main.pictures") for place, path in paths.items()}
    found = {place: kept for place, path in paths.items() if (kept := _read(path))}
    missing = [subject for subject in subjects if id(subject) not in found]
    if shelf:
        shelf.mkdir(parents=True, exist_ok=True)
    draw: Gallery = illustrate_main if main_only else illustrate
    with Workers(draw, min(len(missing) // WORTH_A_PROCESS, MOST_PROCESSES)) as workers:
        for done, (subject, illustrations) in enumerate(workers.each(missing), 1):
            found[id(subject)] = illustrations
            if id(subject) in paths and not illustrations.failure:
                _write(paths[id(subject)], illustrations)
            if progress:
                progress(done, len(missing))
    kept_files = shelf.glob("*.main.pictures" if main_only else "*.pictures") if shelf else ()
    for stale in set(kept_files) - set(paths.values()):
        stale.unlink(missing_ok=True)
    return lambda subject: found[id(subject)]


def ready_to_draw(subjects: int) -> AbstractContextManager[None]:
    """Let the processes that will draw about so many subjects load matplotlib while this one evaluates them."""
    return started_early(illustrate, min(subjects // WORTH_A_PROCESS, MOST_PROCESSES), DRAWING_MODULES)


def _key(subject: Outcome) -> str | None:
    """A fingerprint of all that the pictures depend on; None where that is not known."""
    members = [subject, *subject.evaluations] if isinstance(subject, Summary) else [subject]
    if not all(member.fingerprint for member in members[1:] or members):
        return None
    parts: list[object] = [_drawing_version(), subject.detail is None, *(member.fingerprint for member in members)]
    if isinstance(subject, Summary):
        parts += [subject.name, subject.site, str(subject.title)]
    elif isinstance(subject, Evaluation):
        # The basis is blind to layout, and a figure may name a reading by its row.
        parts += [[reading.row for _table, reading in subject.trial.readings()]]
        parts += [[(remark.code, remark.rows) for remark in subject.trial.remarks]]
        parts += [(attachment.name, attachment.digest) for attachment in subject.trial.attachments]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


@cache
def _drawing_version() -> str:
    package = Path(__file__).parents[1]
    patterns = ("report/**/*.py", "summaries/**/*.py", "locale/**/*.po")
    files = sorted(path for pattern in patterns for path in package.glob(pattern))
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def _write(path: Path, illustrations: Illustrations) -> None:
    groups = [
        [(base64.b64encode(image.content).decode(), image.file_format, image.caption) for image in images]
        for images in (illustrations.figures, illustrations.photos)
    ]
    path.write_text(json.dumps(groups), encoding="ascii")


def _read(path: Path) -> Illustrations | None:
    """None where the file is absent, or was cut short."""
    try:
        figures, photos = (
            [Image(base64.b64decode(content), file_format, caption) for content, file_format, caption in images]
            for images in json.loads(path.read_bytes())
        )
    except (OSError, ValueError, TypeError):
        return None
    return Illustrations(figures, photos)
