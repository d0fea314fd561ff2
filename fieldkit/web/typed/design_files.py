"""The files that a design's keys name. An upload waits in the server's scratch folder while its form is open."""

import re
from collections.abc import Mapping
from pathlib import Path

from werkzeug.datastructures import FileStorage

from fieldkit.core.language import N_
from fieldkit.core.problems import refusal
from fieldkit.core.trial import Source
from fieldkit.designs.declaration import Design
from fieldkit.readers.limits import FILE_OF_DESIGN, MEGABYTE
from fieldkit.report.exports.names import base_name


def keep_uploads(uploads: Mapping[str, FileStorage], scratch: Path) -> tuple[dict[str, str], dict[str, str]]:
    """The inputs that stand for each `upload.KEY` from now on, its name and its digest; and the problems."""
    values, problems = dict[str, str](), {}
    for name, upload in uploads.items():
        if not upload.filename:
            continue
        source = Source(base_name(upload.filename), upload.read(FILE_OF_DESIGN + 1))
        box = name.replace("upload.", "field.", 1)
        if len(source.content) > FILE_OF_DESIGN:
            cause, hint = N_("{file} is larger than {limit} MB."), N_("Check that it is the right file.")
            problems[box] = str(refusal(cause, hint, file=source.name, limit=FILE_OF_DESIGN // MEGABYTE))
            continue
        _path(scratch, source.digest).write_bytes(source.content)
        values |= {box: source.name, name.replace("upload.", "digest.", 1): source.digest}
    return values, problems


def named_file(name: str, values: Mapping[str, str], before: Design | None, scratch: Path) -> Source:
    """The file that was uploaded under this name, or else the one that the design already had."""
    boxes = (box for box, text in values.items() if text == name and "field." in box)
    digest = next(filter(None, (values.get(box.replace("field.", "digest.", 1)) for box in boxes)), "")
    if re.fullmatch(r"[0-9a-f]{64}", digest) and _path(scratch, digest).exists():
        return Source(name, _path(scratch, digest).read_bytes())
    if not digest and before and name in before.files:
        return before.files[name]
    raise refusal(N_("The file {file} is no longer here."), N_("Choose it again."), file=name)


def _path(scratch: Path, digest: str) -> Path:
    return scratch / f"design-{digest}"
