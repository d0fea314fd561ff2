"""Reading TOML that a person typed. Where it is not valid, say which slip it is and what to write."""

import re
import tomllib
from typing import Any

from fieldkit.core.language import N_
from fieldkit.core.problems import InputError, Problem, refusal

_MOST_PROBLEMS = 20
_LONGEST_LINE = 300  # a longer one is not quoted back
_CODE_AND_COMMENT = re.compile(r"""((?:"(?:\\.|[^"\\])*"|'[^']*'|[^#"'])*)(#.*)?""")
_STRAIGHT = str.maketrans(dict.fromkeys("“”„«»″", '"') | dict.fromkeys("‘’´`", "'"))
_NUMBER = r"[-+]?(?:\d+(?:[.,]\d+)?|[.,]\d+)"
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d])")
_WRITE = N_("Write: {line}")


def read_toml(file: str, text: str) -> dict[str, Any]:
    """Raises InputError with every slip that it can get past, each at its line."""
    lines = text.replace("\r\n", "\n").split("\n")
    problems: list[Problem] = []
    while len(problems) < _MOST_PROBLEMS:
        try:
            document = tomllib.loads("\n".join(lines))
        except (ValueError, RecursionError) as error:
            at = re.search(r"at line (\d+)", str(error))
            row = int(at[1]) if at else max((n for n, line in enumerate(lines, 1) if code_of(line)[0]), default=1)
            if problems and problems[-1].row == row and _repetition(lines, row) is None:
                break
            mistake, mended = _repetition(lines, row) or _slip(lines[row - 1]) or (_unexplained(error), None)
            problems.append(mistake.problems[0].at(file, row))
            if mended is None:
                break
            lines[row - 1] = mended
        else:
            if not problems:
                return document
            break
    raise InputError(*problems)


def code_of(line: str) -> tuple[str, str]:
    """A line without its comment, and the comment."""
    parts = _CODE_AND_COMMENT.fullmatch(line.strip())
    return (parts[1].strip(), parts[2] or "") if parts else (line.strip(), "")


def _unexplained(error: Exception) -> InputError:
    return refusal(
        N_("This is not valid TOML ({cause})."),
        N_('Write each line as key = value, with quantities in quotes: diameter = "13.6 mm".'),
        cause=str(error),
    )


def _is_valid(line: str) -> bool:
    try:
        tomllib.loads(line)
    except (ValueError, RecursionError):
        return False
    return True


def _repetition(lines: list[str], row: int) -> tuple[InputError, str | None] | None:
    *earlier, code = (code_of(line)[0] for line in lines[:row])
    if not _is_valid(code):
        return None
    if code.startswith("["):
        same = [n for n, line in enumerate(earlier, 1) if line.strip("[] ") == code.strip("[] ") and line[:1] == "["]
        cause = N_("The table {heading} already starts on line {first}.")
        hint = N_("Put its keys under one heading. A table that may be repeated has double brackets each time.")
        return (refusal(cause, hint, heading=code, first=same[0]), None) if same else None
    key = code.partition("=")[0].strip(" \t\"'")
    for first, line in reversed(list(enumerate(earlier, 1))):
        if line.startswith("["):
            break
        if "=" in line and line.partition("=")[0].strip(" \t\"'") == key:
            cause = N_("{key} is already given on line {first}.")
            hint = N_("Keep one of the two lines, or add the [heading] of the table that this one belongs to.")
            return refusal(cause, hint, key=key, first=first), ""
    return None


def _slip(line: str) -> tuple[InputError, str | None] | None:
    """The first slip in a line, and the line with all of them mended. A mended line is offered only if it is valid."""
    code = code_of(line)[0]
    if len(code) > _LONGEST_LINE or _is_valid(code):
        return None
    causes = []
    if (straight := code.translate(_STRAIGHT)) != code:
        causes.append(N_("The quotes are curly, as a word processor writes them, and must be straight."))
        code = straight
    if code.startswith("[") and (heading := re.fullmatch(r"(\[\[?)\s*([\w. -]+?)\s*\]*", code)):
        causes.append(N_("A table's heading needs its closing bracket, and quotes around accents or spaces."))
        code = heading[1] + ".".join(map(_key, heading[2].split("."))) + "]" * len(heading[1])
    elif not _is_valid(code) and (parts := re.fullmatch(r"""("[^"]*"|[\w. -]+?)\s*([=:])\s*(.*)""", code)):
        key, sign, value = parts.groups()
        if not value:
            return refusal(N_("{key} has no value."), N_("Write one after the =, or remove the line."), key=key), ""
        if not _is_valid(f"a = {value}") and (number := _THOUSANDS.search(value)):
            cause = N_('The comma in "{text}" may be a decimal or a thousands mark.')
            return refusal(
                cause, N_("Write the number with a decimal point and no thousands mark."), text=number[0]
            ), ""
        causes += [N_("A key and its value are joined by =, not by a colon.")] if sign == ":" else []
        causes += [N_("A key with accents or spaces needs quotes.")] if _key(key) != key else []
        code = f"{_key(key)} = {_value(value, causes)}"
    return (refusal(causes[0], _WRITE, line=code), code) if causes and _is_valid(code) else None


def _key(key: str) -> str:
    return key if _is_valid(f"{key} = 1") else f'"{key}"'


def _value(value: str, causes: list[str]) -> str:
    """The value as TOML wants it. What was wrong with it is added to `causes`."""
    if _is_valid(f"a = {value}"):
        return value
    if value[0] == "{" and value[-1] == "}":
        pairs = [each.partition("=") for each in re.split(r",(?!\d)", value[1:-1])]
        inner = (f"{key.strip()} = {_value(each.strip() or '?', causes)}" for key, _sign, each in pairs)
        return f"{{ {', '.join(inner)} }}"
    if value[0] == "[" and value[-1] != "]":
        return value  # it may go on in the next line
    if value[0] == "[" or re.fullmatch(rf"{_NUMBER}[^,;]*(?:(?:,\s|;)\s*{_NUMBER}[^,;]*)+", value):
        parts = [each.strip() for each in re.split(r";|,(?!\d)|(?<!\d),", value.strip("[]"))]
        items = [_value(each, causes) for each in parts if each]
        causes.append(N_("A list goes in square brackets, with commas between its values."))
        return f"[{', '.join(items)}]"
    if number := re.fullmatch(rf"""({_NUMBER})\s*([^\d\s.,"'][^"]*)?""", value):
        digits = re.sub(r"^([-+]?)0*(?=\d)", r"\1", re.sub(r"(?<!\d)\.", "0.", number[1].replace(",", ".")))
        if number[2]:
            causes.append(N_("A number with a unit needs quotes around both."))
            return f'"{digits} {number[2]}"'
        comma = N_("A decimal takes a point here, not a comma.")
        causes.append(comma if "," in value else N_("A number below 1 starts with a zero, and no other does."))
        return digits
    if inches := re.fullmatch(rf'"?({_NUMBER})\s*""|({_NUMBER})\s*"', value):
        causes.append(N_("The mark for inches is taken for a quote."))
        return f'"{inches[1] or inches[2]} in"'
    if unit_outside := re.fullmatch(rf'"({_NUMBER})"\s*([^"]+)', value):
        causes.append(N_("A number with a unit needs quotes around both."))
        return f'"{unit_outside[1]} {unit_outside[2]}"'
    text = value.strip("\"'")
    if "\\" in text:
        causes.append(N_("A folder is followed by /, not by a backslash."))
    causes.append(N_("Text needs a quote at each end."))
    return '"{}"'.format(text.replace("\\", "/"))
