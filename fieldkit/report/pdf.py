"""Content as PDF. The text reaches typst as JSON data, so nothing that a user wrote is read as markup.

Typst holds several megabytes for each page that it lays out, so a long document is set in parts, on several cores.
A last run shows the parts' finished pages, and adds all that depends on page numbers: contents, page references,
links, bookmarks, headers and footers.
"""

import importlib.util
import json
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fieldkit.core.language import _, language
from fieldkit.core.progress import Progress
from fieldkit.core.workers import Workers
from fieldkit.report.content import Block, Contents, Document, Fold, Heading, Image, Photos, SideBySide, Table
from fieldkit.report.pdf_data import as_data

if TYPE_CHECKING:
    import typst

TEMPLATE = Path(__file__).parent / "templates" / "document.typ"
# In table cells, to which the rest is likened; a survey is some 250.
MOST_WHOLE = 15_000  # a longer document is set in parts, and has no tags for screen readers
PART = 6_000
IMAGE_WEIGHT, BLOCK_WEIGHT = 60, 10
MOST_PROCESSES = 3
CACHE_AGE = 10  # typst forgets a layout after this many runs without it
_SPOTS = "query(<spot>).map(each => each.value + each.location().position())"


@dataclass(frozen=True)
class Pages(Block):
    """A part that is already set, with the spots at which it has a heading, an anchor or a link."""

    file: str
    spots: Sequence[Sequence[dict[str, Any]]]  # of each page


def typeset(document: Document, progress: Progress | None = None) -> bytes:
    """`progress(done, total)` is called as the parts are set and joined."""
    is_whole = sum(map(_weight, document.blocks)) <= MOST_WHOLE
    parts = [document.blocks] if is_whole else list(_parts(document.blocks))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        jobs = [
            (place, replace(document, blocks=blocks, logo=None), folder)
            for place, blocks in enumerate(parts)
            if place > 0 and not any(isinstance(each, Contents) for each in blocks)
        ]
        with Workers(_set_part, min(len(jobs), MOST_PROCESSES)) as workers:
            for done, ((place, *_job), pages) in enumerate(workers.each(jobs), 1):
                parts[place] = [pages]
                if progress:
                    progress(done, len(jobs) + 1)
        joined = replace(document, blocks=[block for blocks in parts for block in blocks])
        content = _compiler(joined, folder, "whole").compile(pdf_tags=is_whole)
    assert isinstance(content, bytes)
    if progress:
        progress(len(jobs) + 1, len(jobs) + 1)
    return content


def _weight(block: Block) -> int:
    if isinstance(block, Table):
        return BLOCK_WEIGHT + sum(map(len, block.rows)) * (1 if block.dense else 2)
    if isinstance(block, Fold | SideBySide):
        return sum(map(_weight, block.blocks))
    if isinstance(block, Photos):
        return IMAGE_WEIGHT * len(block.images)
    return IMAGE_WEIGHT if isinstance(block, Image) else BLOCK_WEIGHT


def _parts(blocks: Sequence[Block]) -> Iterator[Sequence[Block]]:
    """Each starts a page, so it starts at a heading: a chapter's or a site's, where one is near."""
    start = weight = 0
    for place, block in enumerate(blocks):
        if isinstance(block, Heading) and place > 0 and not isinstance(blocks[place - 1], Heading):
            enough = PART / 2 if block.new_page else PART if block.level < 3 else 1.25 * PART
            if weight >= enough or (start == 0 and weight >= enough / 10):  # the first waits for the last run
                yield blocks[start:place]
                start, weight = place, 0
        weight += _weight(block)
    yield blocks[start:]


def _set_part(job: tuple[int, Document, Path]) -> Pages:
    import typst

    place, document, folder = job
    compiler, file = _compiler(document, folder, f"part-{place}"), f"part-{place}.pdf"
    compiler.compile(output=str(folder / file), pdf_tags=False)
    *spots, end = json.loads(compiler.eval(_SPOTS))
    pages: list[list[dict[str, Any]]] = [[] for _page in range(end["page"])]
    for spot in spots:
        pages[spot["page"] - 1].append(spot | {axis: float(spot[axis].removesuffix("pt")) for axis in "xy"})
    for _run in range(CACHE_AGE + 1):
        typst.compile(b"", font_paths=_fonts())
    return Pages(file, pages)


def _compiler(document: Document, folder: Path, name: str) -> "typst.Compiler":
    import typst

    files: dict[str, bytes] = {}

    def file_of(image: Image) -> str:
        files[file := f"{name}-{len(files)}.{image.file_format}"] = image.content
        return file

    data = {
        "document": as_data(document, file_of),
        "title": document.title,
        "is_part": name != "whole",
        "lang": language(),
        "page": _("p."),
        "continued": _("continued"),
    }
    files |= {f"{name}.json": json.dumps(data).encode(), f"{name}.typ": TEMPLATE.read_bytes()}
    for file, content in files.items():
        (folder / file).write_bytes(content)
    inputs = {"content": f"{name}.json"}
    return typst.Compiler(str(folder / f"{name}.typ"), root=str(folder), font_paths=_fonts(), sys_inputs=inputs)


@cache
def _fonts() -> "typst.Fonts":
    import typst

    return typst.Fonts(include_system_fonts=False, font_paths=[font_folder()])


def font_folder() -> str:
    """matplotlib's own, found without importing it: the page then matches its figures on every machine."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec and spec.origin
    return str(Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf")
