"""The user's EPANET file to a solved `Network`, or to findings that say why not."""

import importlib.util
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fieldkit.core.findings import FindingError, check
from fieldkit.core.language import N_
from fieldkit.core.outcome import Outcome
from fieldkit.core.trial import Source
from fieldkit.designs.mains import worker
from fieldkit.designs.mains.network import STILL, Link, Network, Node

MOST_SECONDS = 120
LONGEST_LINE = 1000  # EPANET would read the rest of a longer line as a line of its own
# With its default accuracy EPANET stops early on small networks, and with its default trials on compensating emitters.
ACCURACIES = (1e-5, 1e-3)  # the second, EPANET's default, only where the first is out of reach
TRIALS = 2000

NOT_INSTALLED = check(
    "mains-epanet-missing",
    "error",
    N_("The network was not solved: EPANET comes with the package wntr, which is not installed."),
    N_("Install fieldkit with its epanet extra, or run `pip install wntr six` where fieldkit is installed."),
)
REFUSED = check(
    "mains-network-refused",
    "error",
    N_("EPANET could not solve {file}: {cause}"),
    N_("Open the file in EPANET 2.2, correct it, and export the network again as an .inp file."),
)
UNCONVERGED = check(
    "mains-not-converged",
    "error",
    N_("EPANET found no balanced solution in {trials} {trials:iteration|iterations}."),
    N_("Look for valves, pumps or controls that work against each other, and for very tight limits in the options."),
)
DISCONNECTED = check(
    "mains-disconnected",
    "error",
    N_("Water is drawn at nodes that no open link reaches: {nodes}."),
    N_("Open the link that feeds them, or remove their demand."),
)
BACKFLOW = check(
    "mains-emitter-backflow",
    "error",
    N_("These emitters are under negative pressure, and EPANET has them take water in: {nodes}."),
    N_("Raise the supply head, or remove the emitters that it cannot reach."),
)
STRAINED = check(
    "mains-epanet-warning",
    "warning",
    N_("EPANET warns: {cause}"),
    N_("Check the pump's curve or the valve's setting in the network."),
)
CHECKS = (NOT_INSTALLED, REFUSED, UNCONVERGED, DISCONNECTED, BACKFLOW, STRAINED)


def solve_network(file: Source, time: float, out: Outcome) -> Network:
    if not importlib.util.find_spec("wntr"):
        raise FindingError(NOT_INSTALLED)
    lines = list(_lines(file.content))
    if any(len(" ".join(words).encode()) > LONGEST_LINE for _section, words in lines):
        raise FindingError(REFUSED, file=file.name, cause="Error 214: too many characters in input line")
    for accuracy in ACCURACIES:
        state, report = _solution(lines, accuracy, round(time))
        if state is None:
            raise FindingError(REFUSED, file=file.name, cause=_errors(report))
        if not re.search("System unbalanced|Maximum trials exceeded", report):
            return _meaningful(_network(state, lines), state["warning"], lines, report, out)
    raise FindingError(UNCONVERGED, trials=TRIALS)


def _lines(content: bytes) -> Iterator[tuple[str, list[str]]]:
    """Each line's section and words, without comments, and without what would make EPANET open another file."""
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeError:
        text = content.decode("cp1252", "replace")
    section = ""
    for line in text.splitlines():
        if not (words := re.findall(r'"[^"]*"|[^\s"]+', line.partition(";")[0])):
            continue
        first = words[0].strip('" ').upper()
        section = first if first.startswith("[") else section
        if section.startswith("[END"):
            return
        names_file = section.startswith("[OPTI") and first.startswith(("HYDR", "MAP", "VERI"))
        if not names_file and not section.startswith(("[REPO", "[TITL", "[LABE", "[BACK")):
            yield section, words


def _solution(lines: list[tuple[str, list[str]]], accuracy: float, time: int) -> tuple[Any, str]:
    options = ["[OPTIONS]", f"ACCURACY {accuracy}", f"TRIALS {TRIALS}", "UNBALANCED STOP", "[END]", ""]
    with tempfile.TemporaryDirectory(prefix="fieldkit-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        text = "\n".join([*(" ".join(words) for _section, words in lines), *options])
        (folder / worker.NETWORK).write_text(text, encoding="utf-8")
        failure = run_worker(folder, time)
        solution, report = (
            path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""
            for path in (folder / worker.SOLUTION, folder / worker.REPORT)
        )
    return (json.loads(solution), report) if solution else (None, f"{report}\n{failure}")


def run_worker(folder: Path, time: int) -> str:
    """The last thing that the worker said, for when it leaves no solution."""
    command = [sys.executable, "-P", worker.__file__, str(time)]
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, timeout=MOST_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return f"Error: > {MOST_SECONDS} s"
    last_line = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    return f"Error {done.returncode}: {last_line}" if done.returncode else ""


def _errors(report: str) -> str:
    """The first few of EPANET's own messages, each with the line that it quotes."""
    messages = re.findall(r"Error\b.*?(?=Error\b|\Z)", report, re.DOTALL)
    return "; ".join(" ".join(message.split())[:200] for message in messages[:3] if not message.startswith("Error 200"))


def _named(lines: list[tuple[str, list[str]]], *sections: str) -> list[list[str]]:
    found = ([word.strip('"') for word in words] for section, words in lines if section.startswith(sections))
    return [words for words in found if not words[0].startswith("[")]


def _network(state: dict[str, Any], lines: list[tuple[str, list[str]]]) -> Network:
    nodes = {name: Node(name, **values) for name, values in state["nodes"].items()}
    links = {}
    for (name, first, second, *_rest), values in zip(
        _named(lines, "[PIPE", "[PUMP", "[VALV"), state["links"], strict=True
    ):
        start, end, flow = nodes[first], nodes[second], values["flow"]
        if flow < -STILL:
            start, end = end, start
        links[name] = Link(name, start, end, **values | {"flow": abs(flow) if abs(flow) > STILL else 0.0})
    return Network(nodes, links)


def _meaningful(
    network: Network, warning: int, lines: list[tuple[str, list[str]]], report: str, out: Outcome
) -> Network:
    """EPANET gives numbers even where they mean nothing."""
    cut_off = (name for name in re.findall(r"Node (.+?) disconnected", report) if network.nodes[name].head < 0)
    if names := list(dict.fromkeys(cut_off)):
        raise FindingError(DISCONNECTED, nodes=names)
    emitters = [network.nodes[words[0]] for words in _named(lines, "[EMIT") if len(words) > 1 and words[1].strip("0.")]
    if sucking := [node.name for node in emitters if node.head < 0]:
        raise FindingError(BACKFLOW, nodes=sucking[:10])
    said = re.findall(r"WARNING: ((?:Pump|[A-Z]{2}V)\b.*)", report)
    if warning and said:
        out.add_finding(STRAINED, cause=said[-1].strip())
    return network
