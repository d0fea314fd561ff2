"""The tutorial's made-up survey, laid out as a technician might keep it."""

import io
from datetime import date, datetime

import xlsxwriter

# [mL in 3 min] The ends of the laterals are low, and 1960 is a slip for 196.
CATCHES = ((204, 199, 193, 151), (201, 1960, 190, 128), (198, 195, 187, 142), (196, 191, 184, 117))
WORDS = {
    "en": {
        "file": "drip-example.xlsx",
        "site": "Example farm",
        "title": "Drip evaluation",
        "note": "Made-up readings for the fieldkit tutorial. This farm does not exist.",
        "fields": ("Site", "Date", "Time (min)", "Notes"),
        "catches": "Volume (mL)",
        "emitter": "Emitter",
    },
    "es": {
        "file": "ejemplo-goteo.xlsx",
        "site": "Predio de ejemplo",
        "title": "Evaluación de goteo",
        "note": "Lecturas inventadas para el tutorial de fieldkit. Este predio no existe.",
        "fields": ("Sitio", "Fecha", "Tiempo (min)", "Notas"),
        "catches": "Volumen (mL)",
        "emitter": "Gotero",
    },
}


def files() -> dict[str, bytes]:
    return {f"fieldkit/help/{language}/{words['file']}": _workbook(language) for language, words in WORDS.items()}


def _workbook(language: str) -> bytes:
    words, content = WORDS[language], io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        book.set_properties({"created": datetime(2026, 3, 4)})
        sheet, bold = book.add_worksheet(words["site"]), book.add_format({"bold": True})
        sheet.set_column(0, 4, 17)
        sheet.write("A1", words["title"], bold)
        sheet.write_column("A2", words["fields"], bold)
        sheet.write_column("B2", (words["site"], date(2026, 3, 4), 3, words["note"]))
        sheet.write("A7", words["catches"], bold)
        sheet.write_row("B8", [f"{words['emitter']} {number}" for number in (1, 20, 40, 60)], bold)
        for row, (lateral, catches) in enumerate(zip((1, 8, 16, 24), CATCHES, strict=True), 8):
            sheet.write(row, 0, f"Lateral {lateral}", bold)
            sheet.write_row(row, 1, catches)
    return content.getvalue()
