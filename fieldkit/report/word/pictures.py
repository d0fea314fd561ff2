"""Pictures in a Word document, which takes no SVG: typst turns the drawings into PNG."""

import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import PIL.Image
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part

from fieldkit.report.content import Block, Fold, Image, Photos, SideBySide
from fieldkit.report.pdf import font_folder
from fieldkit.report.word.markup import escaped
from fieldkit.report.word.page import INCH, TEXT_WIDTH

FIGURE_WIDTH, FIGURE_HEIGHT = round(6.2 * INCH), round(8.5 * INCH)
_DPI = 200
_AT_ONCE = 6  # typst keeps the pixels of its last ten compiles: 600 figures in one took 1.9 GB
_EMU = 635  # in a twip
# Each at its own size, but a logo drawn as an icon is enlarged, and nothing outgrows the page.
_ONE_TO_A_PAGE = f"""
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#for at in range(int(sys.inputs.start), int(sys.inputs.stop)) {{ page(context {{
  let file = str(at) + ".svg"
  let size = measure(image(file))
  let tallest = {FIGURE_HEIGHT / INCH}in * (size.width / size.height)
  let width = calc.min(calc.max(size.width, 1.8in), {TEXT_WIDTH / INCH}in, tallest)
  image(file, width: width)
}}) }}
"""


class Pictures:
    """Stores each picture once beside the document's part, and gives the runs that show it."""

    def __init__(self, part: Part, blocks: Iterable[Block]) -> None:
        images = {image.content: image.file_format for image in _images(blocks)}
        drawings = [content for content, file_format in images.items() if file_format == "svg"]
        drawn = dict(zip(drawings, _rasterised(drawings), strict=True))
        self._stored: dict[bytes, tuple[str, tuple[int, int]]] = {}
        self._shown = 0
        for number, (content, file_format) in enumerate(images.items(), 1):
            pixels, suffix = (drawn[content], "png") if file_format == "svg" else (content, file_format)
            file = Part(PackURI(f"/word/media/image{number}.{suffix}"), f"image/{suffix}", pixels, part.package)
            with PIL.Image.open(io.BytesIO(pixels)) as picture:
                self._stored[content] = part.relate_to(file, RELATIONSHIP_TYPE.IMAGE), picture.size

    def drawn_width(self, image: Image) -> int:
        return self._stored[image.content][1][0] * INCH // _DPI

    def run(self, image: Image, width: int, height: int, description: str) -> str:
        """As large as fits that width and height."""
        relation, (across, down) = self._stored[image.content]
        scale = _EMU * min(width / across, height / down)
        size = f'cx="{round(across * scale)}" cy="{round(down * scale)}"'
        self._shown += 1
        names = f'id="{self._shown}" name="Picture {self._shown}" descr="{escaped(description)}"'
        return (
            '<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">'
            f"<wp:extent {size}/><wp:docPr {names}/>"
            '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
            '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture">'
            f"<pic:pic><pic:nvPicPr><pic:cNvPr {names}/><pic:cNvPicPr/></pic:nvPicPr>"
            f'<pic:blipFill><a:blip r:embed="{relation}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>'
            "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )


def _images(blocks: Iterable[Block]) -> Iterator[Image]:
    for block in blocks:
        if isinstance(block, Image):
            yield block
        elif isinstance(block, Photos):
            yield from block.images
        elif isinstance(block, Fold | SideBySide):
            yield from _images(block.blocks)


def _rasterised(drawings: Sequence[bytes]) -> list[bytes]:
    if not drawings:
        return []
    import typst

    with tempfile.TemporaryDirectory() as name:
        for at, drawing in enumerate(drawings):
            (Path(name) / f"{at}.svg").write_bytes(drawing)
        source = Path(name) / "drawings.typ"
        source.write_text(_ONE_TO_A_PAGE, encoding="ascii")
        compiler = typst.Compiler(str(source), root=name, font_paths=[font_folder()], ignore_system_fonts=True)
        pictures: list[bytes] = []
        for start in range(0, len(drawings), _AT_ONCE):
            batch = {"start": str(start), "stop": str(min(start + _AT_ONCE, len(drawings)))}
            pages = compiler.compile(format="png", ppi=_DPI, sys_inputs=batch)
            assert pages
            pictures += [pages] if isinstance(pages, bytes) else pages
    return pictures
