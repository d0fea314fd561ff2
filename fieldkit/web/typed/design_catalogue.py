"""What a design's form takes as catalogues print it, and its file holds in other keys: stock pipes, and k with x."""

from collections.abc import Mapping

from fieldkit.core.display import Amount
from fieldkit.core.fields import Field
from fieldkit.core.language import N_, Label, _
from fieldkit.core.messages import Message
from fieldkit.core.quantities import LENGTH, NUMBER
from fieldkit.methods.pipe_sizes import STOCK, StockPipe, stock_pipes

PIPE_KEYS = ("material", "size", "sdr")
PIPES = {f"{pipe.material} {pipe.inches:g} {pipe.sdr or ''}".strip(): pipe for pipe in STOCK}

K = Field("k", Label("Coefficient k", "Coeficiente k"), NUMBER, above=0, hint=N_("Choose the catalogue's own units."))
K_UNITS = ("L/h bar", "L/h kPa", "L/h m", "L/h psi", "gph psi", "gpm psi")  # of q, and of h
_K, _FLOW, _HEAD = ((f"emitter.field.{name}", f"emitter.unit.{name}") for name in ("k", "flow", "head"))


def pipe_label(pipe: StockPipe) -> Message:
    text = (
        N_("{material} {size} in, SDR {sdr} ({bore} inside)")
        if pipe.sdr
        else N_("{material} {size} in ({bore} inside)")
    )
    sizes = {"size": f"{pipe.inches:g}", "sdr": f"{pipe.sdr or 0:g}", "bore": Amount(pipe.bore.diameter, "mm")}
    return Message(text, material=pipe.material.upper(), **sizes)


def as_catalogued(values: Mapping[str, str]) -> dict[str, str]:
    """The form's values of a stored design, with its stock pipes chosen and its k in a box of its own."""
    shown = dict(values)
    for prefix in (name.removesuffix("field.size") for name in values if name.endswith("field.size")):
        material, size, sdr = (shown.pop(f"{prefix}field.{key}", "") for key in PIPE_KEYS)
        walls = stock_pipes(material, LENGTH.to_si(float(size), values[f"{prefix}unit.size"]))
        pipe = next(each for each in walls if not sdr or each.sdr == float(sdr))
        shown[f"{prefix}pipe"] = next(name for name, each in PIPES.items() if each is pipe)
    units = f"{values.get(_FLOW[1])} {values.get(_HEAD[1])}"
    if values.get(_HEAD[0]) == "1" and units in K_UNITS[1:]:  # at 1 bar, k is the rated flow
        shown |= {_K[0]: values[_FLOW[0]], _K[1]: units, _FLOW[0]: "", _HEAD[0]: ""}
    return shown


def as_keys(values: Mapping[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    """The form's values as the design's own keys, and the problems by input. k is the flow at a pressure of 1."""
    keys, problems = dict(values), {}
    for name, chosen in values.items():
        if name.endswith(".pipe") and (pipe := PIPES.get(chosen)):
            prefix = name.removesuffix("pipe")
            parts = (pipe.material, f"{pipe.inches:g} in", f"{pipe.sdr:g}" if pipe.sdr else "")
            keys |= {f"{prefix}field.{key}": text for key, text in zip(PIPE_KEYS, parts, strict=True)}
            if values.get(f"{prefix}field.diameter", "").strip():
                problems[f"{prefix}field.diameter"] = _("Give the inside diameter or choose a pipe, but not both.")
    if k := values.get(_K[0], "").strip():
        if any(values.get(name, "").strip() for name in (_FLOW[0], _HEAD[0])):
            problems[_K[0]] = _("Give k, or the rated flow with its pressure, but not both.")
        flow_unit, _space, head_unit = values.get(_K[1], "").partition(" ")
        keys |= {_FLOW[0]: k, _FLOW[1]: flow_unit, _HEAD[0]: "1", _HEAD[1]: head_unit}
    return keys, problems


def emitter_way(values: Mapping[str, str]) -> str:
    """How the form gives the emitter: by `rated` flow, by `k`, or by `calibration`."""
    filled = (way for way in ("calibration", "k") if values.get(f"emitter.field.{way}", "").strip())
    return next(filled, values.get("emitter.way", "rated"))


def at_their_boxes(problems: Mapping[str, str], values: Mapping[str, str]) -> dict[str, str]:
    """Problems with the flow and the head, moved to the box that stands for them."""
    way, moved = emitter_way(values), dict(problems)
    if way == "rated" or values.get(_FLOW[0], "").strip():
        return moved
    box = f"emitter.field.{way}"
    hidden = [_FLOW[0], _HEAD[0], *(["emitter.field.exponent"] if way == "calibration" else [])]
    if said := [moved.pop(name) for name in hidden if name in moved]:
        blank = _('Fill in "{field}".').format(field=K.label) if way == "k" else _("Choose a calibration.")
        moved = {box: said[0] if values.get(box, "").strip() else blank} | moved
    return moved
