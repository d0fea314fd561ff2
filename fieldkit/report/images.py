"""Pictures that users bring: a trial's photos, and a logo."""

import io
from pathlib import Path

from fieldkit.core.language import N_
from fieldkit.core.problems import refusal
from fieldkit.core.trial import Source
from fieldkit.report.content import Image

_PHOTO_SIDE, _LARGE_PHOTO_SIDE, _LOGO_SIDE = 420, 900, 700  # [px]
NO_LOGO = Image(b"", "png")  # given in place of a logo, it has the remembered one forgotten


def thumbnail(attachment: Source, large: bool = False) -> Image | None:
    """A small copy of a photo; None for any other file."""
    content = _reduced(attachment.content, _LARGE_PHOTO_SIDE if large else _PHOTO_SIDE, "jpeg")
    return Image(content, "jpeg", attachment.name) if content else None


def photo_image(file: Source) -> Image:
    if not (photo := thumbnail(file, large=True)):
        raise refusal(N_("{file} is not a photo that can be read."), N_("Save it as JPEG or PNG."), file=file.name)
    return photo


def logo_image(content: bytes) -> Image | None:
    """None for a file that is no picture."""
    if _is_svg(content):
        return Image(content, "svg")
    return Image(reduced, "png") if (reduced := _reduced(content, _LOGO_SIDE, "png")) else None


def read_logo(path: Path) -> Image:
    if logo := logo_image(path.read_bytes()):
        return logo
    raise refusal(
        N_("{file}: the logo is not a picture that can be read."), N_("Save it as PNG, JPEG or SVG."), file=str(path)
    )


def _reduced(content: bytes, side: int, file_format: str) -> bytes | None:
    import PIL.Image
    import PIL.ImageOps

    saved = io.BytesIO()
    try:
        with PIL.Image.open(io.BytesIO(content), formats=("JPEG", "PNG", "WEBP", "GIF", "BMP")) as picture:
            picture.thumbnail((side, side))
            upright = PIL.ImageOps.exif_transpose(picture)
            upright.convert("RGBA" if file_format == "png" else "RGB").save(saved, file_format, quality=70)
    except (OSError, ValueError, SyntaxError, PIL.Image.DecompressionBombError):
        return None
    return saved.getvalue()


def _is_svg(content: bytes) -> bool:
    from defusedxml import ElementTree

    try:
        return bool(ElementTree.fromstring(content).tag == "{http://www.w3.org/2000/svg}svg")
    except (ElementTree.ParseError, ValueError, LookupError):
        return False
