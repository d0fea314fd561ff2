"""Content as PDF. The text reaches typst as JSON data, so nothing that a user wrote is read as markup."""

import dataclasses
import importlib.util
import json
import tempfile
from pathlib import Path
from typing import Any

from fieldkit.core.language import _, language
from fieldkit.report.content import Block, Document, Image

TEMPLATE = Path(__file__).parent / "templates" / "document.typ"
MOST_TAGGED = 1000  # blocks, some 100 trials; tags for screen readers make a long report several times larger


def typeset(document: Document) -> bytes:
    import typst

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        images: list[Image] = []

        def as_data(block: Any) -> object:
            if isinstance(block, Image):
                images.append(block)
                file = f"{len(images)}.{block.file_format}"
                (folder / file).write_bytes(block.content)
                return {"type": block.type, "file": file, "caption": block.caption}
            if dataclasses.is_dataclass(block):
                return vars(block) | ({"type": block.type} if isinstance(block, Block) else {})
            return list(block)

        data = {"document": document, "lang": language(), "page": _("p."), "continued": _("continued")}
        (folder / "content.json").write_text(json.dumps(data, default=as_data), encoding="ascii")
        (folder / TEMPLATE.name).write_bytes(TEMPLATE.read_bytes())
        return typst.compile(
            str(folder / TEMPLATE.name),
            root=name,
            font_paths=[font_folder()],
            ignore_system_fonts=True,
            pdf_tags=len(document.blocks) <= MOST_TAGGED,
        )


def font_folder() -> str:
    """matplotlib's own, found without importing it: the page then matches its figures on every machine."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec and spec.origin
    return str(Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf")
