"""Design files, and the files that they name."""

import os
import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from fieldkit.campaign import owners
from fieldkit.core.language import N_
from fieldkit.core.messages import Message
from fieldkit.core.problems import InputError, Problem, refusal
from fieldkit.core.spelling import folded
from fieldkit.core.trial import Source, Trial
from fieldkit.designs.declaration import Design
from fieldkit.designs.parsing import parse_design
from fieldkit.readers import limits
from fieldkit.readers.refusals import placed
from fieldkit.readers.result import InputFile, ReadResult
from fieldkit.readers.text import decoded

# Other programs' TOML files have no top-level kind, and no quantities.
_LIKE_A_DESIGN = re.compile(r"""^\s*["']?(kind|tipo)["']?\s*=|^\[(targets|emitter|lateral)\]""", re.M | re.I)


def read_design(path: Path, encoding: str | None = None) -> Design:
    try:
        source = InputFile(path).read(limits.DESIGN_FILE)
        text = decoded(source.content, encoding)
        return parse_design(_self_contained(source, text), text, lambda name: _beside(path, name))
    except InputError as error:
        raise placed(error, str(path)) from None


def design_from(source: Source, beside: Callable[[str], Source], encoding: str | None = None) -> Design:
    """A stored design, which opens however its text was spelt. `beside` fetches a file that it names."""
    return parse_design(source, decoded(source.content, encoding, strict=False), beside)


def _self_contained(source: Source, text: str) -> Source:
    """A store keeps a design's file but not `--encoding`, so a file that needs it is kept as UTF-8."""
    with suppress(InputError):
        if decoded(source.content, strict=False) == text:
            return source
    return replace(source, content=text.encode())


def _beside(design: Path, name: str) -> Source:
    """A design may come from someone else, so it reaches nothing outside its own folder."""
    relative = Path(os.path.normpath(name.replace("\\", "/")))
    if relative.anchor or ".." in relative.parts or "\0" in name:
        raise refusal(
            N_('"{name}" is outside the folder of the design.'), N_("Put the file beside the design."), name=name
        )
    try:
        return InputFile(design.parent / relative).read(limits.FILE_OF_DESIGN)
    except InputError as error:
        cause, hint = error.problems[0].cause, error.problems[0].hint
        raise InputError(Problem(Message(N_("{file}: {cause}"), file=name, cause=cause), hint)) from None


def read_designs(files: list[InputFile], encoding: str | None, read_result: ReadResult) -> set[Path]:
    """Add the designs to the read result, and return the paths of the files that they name."""
    named: set[Path] = set()
    for file in files:
        with read_result.refusing(file.path):
            if not file.named and not _LIKE_A_DESIGN.search(decoded(file.read(limits.DESIGN_FILE).content, encoding)):
                read_result.notices.append(
                    Message(N_("{file} was passed over: it is not a design."), file=str(file.path))
                )
                continue
            design = read_design(file.path, encoding)
            named |= {file.path.parent / name for name in design.files}
            read_result.designs.append(design)
    return named


def settle_namesakes(read_result: ReadResult) -> None:
    """Keep one of each design. Different ones with one name each serve the campaigns of the sheets nearest them."""
    by_name = defaultdict(list)
    for design in read_result.designs:
        by_name[design.handle].append(design)
    read_result.designs = []
    for files in by_name.values():
        versions = list({design.digest: design for design in reversed(files)}.values())[::-1]
        if len(versions) > 1:
            served = [_served(version, files, read_result.trials) for version in versions]
            if not all(served) or len({each for own in served for each in own}) < sum(map(len, served)):
                # A trial that names it must not be compared with whichever came first.
                with read_result.refusing(versions[0].source.path):
                    raise refusal(
                        N_('Another design is called "{name}" too: {other}. Neither was used.'),
                        N_("Give each its own name, or put each in the folder of its own campaign's sheets."),
                        name=versions[0].name,
                        other=[each.source.path for each in versions[1:]],
                    )
                continue
            versions = [replace(each, campaigns=own) for each, own in zip(versions, served, strict=True)]
        read_result.designs += versions


def _served(version: Design, files: list[Design], trials: list[Trial]) -> tuple[str | None, ...]:
    """The campaigns of the sheets that are nearer to this version than to any other."""

    def is_nearest(trial: Trial) -> bool:
        distances = [(_distance(trial.source, each.source), each.digest) for each in files]
        return {digest for distance, digest in distances if distance == min(distances)[0]} == {version.digest}

    near = list(filter(is_nearest, trials))
    if version.is_site:
        return tuple(dict.fromkeys(each.campaign for each in near if folded(each.site or "") == folded(version.name)))
    return tuple(owners(version, near, {})) if near else ()


def _distance(sheet: Source, design: Source) -> tuple[int, int]:
    """Folders to go up from the sheet, and then down to the design."""
    up, down = (set(Path(each.path).resolve().parents) for each in (sheet, design))
    return len(up - down), len(down - up)
