"""The icon's picture: the drop of the pages, in the formats that desktops take."""

from pathlib import Path

_SIZE = 512  # [px]
_GRID = 24  # as in web/static/icon.svg


def write_picture(path: Path) -> Path:
    """The suffix gives the format: .png, .ico or .icns."""
    from PIL import Image, ImageDraw

    def scaled(*numbers: float) -> list[float]:
        return [each * _SIZE / _GRID for each in numbers]

    picture = Image.new("RGBA", (_SIZE, _SIZE))
    pen = ImageDraw.Draw(picture)
    pen.ellipse(scaled(4, 7, 20, 23), "#56b4e9")
    pen.polygon(scaled(12, 1, 18.57, 10.43, 5.43, 10.43), "#56b4e9")  # its sides are tangent to the circle
    for left, right, height in ((12, 17, 11), (14, 18, 14.5), (12, 17, 18)):
        pen.line(scaled(left, height, right, height), "white", _SIZE // 16)
    picture.save(path)
    return path
