"""The .docx file: its parts, put together by python-docx from nothing, so that its template leaves no trace."""

import io
import zipfile

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part, XmlPart
from docx.opc.parts.coreprops import CorePropertiesPart
from docx.oxml.coreprops import CT_CoreProperties
from docx.oxml.parser import parse_xml
from docx.package import Package

from fieldkit.core.language import language
from fieldkit.report.content import Document
from fieldkit.report.word.body import Body
from fieldkit.report.word.markup import FIELD_END, TAB, field_start, legal, paragraph, root, run, tag
from fieldkit.report.word.page import section, type_sizes
from fieldkit.report.word.pictures import Pictures
from fieldkit.report.word.styles import numbering, styles

_SPELLING = {"en": "en-US", "es": "es-MX"}
_LONGEST_PROPERTY = 255
# Without this, Word opens the file in compatibility mode.
_CURRENT_WORD = tag("compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=15)


def packaged(document: Document) -> bytes:
    package = Package()
    main = _MainPart(PackURI("/word/document.xml"), CONTENT_TYPE.WML_DOCUMENT_MAIN, None, package)
    package.relate_to(main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
    package.relate_to(_properties(document, package), RELATIONSHIP_TYPE.CORE_PROPERTIES)

    def add(name: str, content_type: str, relationship: str, xml: str) -> str:
        part = XmlPart(PackURI(f"/word/{name}.xml"), content_type, parse_xml(xml), package)
        return main.relate_to(part, relationship)

    body = Body(document, Pictures(main, [*filter(None, [document.logo]), *document.blocks]))
    blocks = body.markup()
    add("styles", CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES, styles(type_sizes(document), _spelling()))
    add("numbering", CONTENT_TYPE.WML_NUMBERING, RELATIONSHIP_TYPE.NUMBERING, numbering(body.first_steps))
    add(
        "settings",
        CONTENT_TYPE.WML_SETTINGS,
        RELATIONSHIP_TYPE.SETTINGS,
        root("settings", tag("compat", _CURRENT_WORD)),
    )
    footer = add("footer1", CONTENT_TYPE.WML_FOOTER, RELATIONSHIP_TYPE.FOOTER, _footer(document.footer))
    main.xml = root("document", tag("body", blocks, section(document.paper, footer)))
    saved = io.BytesIO()
    package.save(saved)
    return _undated(saved)


class _MainPart(Part):
    """Kept as text: parsed, a long report takes ten times the memory."""

    xml = ""

    @property
    def blob(self) -> bytes:
        return f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{self.xml}'.encode()


def _spelling() -> str:
    return _SPELLING.get(language(), language())


def _footer(text: str) -> str:
    page, pages = (field_start(name) + run("1") + FIELD_END for name in ("PAGE", "NUMPAGES"))
    return root("ftr", paragraph("Footer", run(text), TAB, page, run(" / "), pages))


def _properties(document: Document, package: Package) -> Part:
    name = PackURI("/docProps/core.xml")
    part = CorePropertiesPart(name, CONTENT_TYPE.OPC_CORE_PROPERTIES, CT_CoreProperties.new(), package)
    properties = part.core_properties
    properties.title = legal(document.title)[:_LONGEST_PROPERTY]
    properties.author = legal(document.author)[:_LONGEST_PROPERTY]
    properties.language = _spelling()
    return part


def _undated(saved: io.BytesIO) -> bytes:
    """python-docx stamps each member of the archive with the time."""
    undated = io.BytesIO()
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(undated, "w") as archive:
        for name in source.namelist():
            packing = zipfile.ZIP_STORED if name.startswith("word/media/") else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(name), source.read(name), packing)
    return undated.getvalue()
