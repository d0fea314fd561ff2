"""Content as a Word document that can be edited: every look is a named style."""

from fieldkit.report.content import Document


def write(document: Document) -> bytes:
    """The .docx file. The same document gives the same bytes."""
    from fieldkit.report.word.package import packaged

    return packaged(document)
