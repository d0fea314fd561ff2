"""WordprocessingML, written as strings: python-docx's objects are too slow for thousands of cells.

Word refuses a file whose elements are out of the schema's order, so the order of arguments here matters.
"""

import hashlib
import re
from html import escape

from docx.oxml.ns import nsdecls

from fieldkit.report.content import Text

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LINE_END = re.compile("\r\n|[\r\n\x0b\x0c\x85\u2028\u2029]")
_UNKEPT = re.compile(r'<w:pStyle w:val="\w+"/>(?!<w:keepNext/>)')
_OPEN_TEXT = '<w:t xml:space="preserve">'
TAB = "<w:r><w:tab/></w:r>"


def legal(text: str) -> str:
    """Without the characters that XML forbids."""
    return _FORBIDDEN.sub("", _LINE_END.sub("\n", text))


def escaped(text: str) -> str:
    return escape(legal(text))


def tag(element: str, /, *children: str, **attributes: object) -> str:
    """Children are markup already; a user's text becomes markup in `run` alone."""
    stated = "".join(f' w:{name}="{escaped(str(value))}"' for name, value in attributes.items())
    return f"<w:{element}{stated}>{''.join(children)}</w:{element}>"


def value(element: str, val: object) -> str:
    return tag(element, val=val)


def root(element: str, *children: str) -> str:
    return f"<w:{element} {nsdecls('w', 'r', 'wp', 'a', 'pic')}>{''.join(children)}</w:{element}>"


def run(text: str, style: str = "") -> str:
    if not text:
        return ""
    body = escaped(text).replace("\n", f"</w:t><w:br/>{_OPEN_TEXT}").replace("\t", " ")
    look = f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else ""
    return f"<w:r>{look}{_OPEN_TEXT}{body}</w:t></w:r>"


def marked(text: Text, plain: str = "") -> str:
    """`plain` is the character style of a text that has no mark."""
    if text.link:
        body = link(text.link, run(text.text, "Hyperlink"))
    else:
        body = run(text.text, f"Mark{text.mark.title()}" if text.mark else plain)
    return body + run(f" {text.aside}", "Aside") if text.aside else body


def paragraph(style: str, *runs: str, keep: bool = False, new_page: bool = False, extra: str = "") -> str:
    """`keep` holds it on the page of what follows. `extra` is its numbering or its tab stops."""
    flow = "<w:keepNext/>" * keep + "<w:pageBreakBefore/>" * new_page
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{flow}{extra}</w:pPr>{"".join(runs)}</w:p>'


def kept_with_next(markup: str) -> str:
    """The same paragraphs and tables, each held on the page of what follows it."""
    return _UNKEPT.sub(r"\g<0><w:keepNext/>", markup)


def right_tab(position: int, leader: str = "none") -> str:
    return tag("tabs", tag("tab", val="right", leader=leader, pos=position))


def link(anchor: str, *runs: str) -> str:
    return tag("hyperlink", *runs, anchor=bookmark_name(anchor))


def bookmark_name(anchor: str) -> str:
    """Word takes 40 letters and digits at most, and hides a name that starts with an underscore."""
    return "_Ref" + hashlib.sha256(anchor.encode(errors="replace")).hexdigest()[:16]


def field_start(instruction: str) -> str:
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return tag("r", tag("fldChar", fldCharType="begin")) + code + tag("r", tag("fldChar", fldCharType="separate"))


FIELD_END = tag("r", tag("fldChar", fldCharType="end"))
