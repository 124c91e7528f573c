"""Writes the bundled networks as GML from graph-tool's collection, and football as CSV too.

Run with Debian's python3-graph-tool: /usr/bin/python3 data/export.py
"""

import html
import re
from pathlib import Path
from typing import Any

from graph_tool import collection

# Zachary's factions: the members who sided with the instructor, counted from 0.
KARATE_INSTRUCTOR = {0, 1, 2, 3, 4, 5, 6, 7, 10, 11, 12, 13, 16, 17, 19, 21}

# The smaller group after Lusseau and Newman (2004).
DOLPHINS_SMALLER = {
    "Beescratch", "DN16", "DN21", "DN63", "Feather", "Gallatin", "Jet", "Knit", "MN23", "Mus",
    "Notch", "Number1", "Quasi", "Ripplefluke", "SN90", "TR82", "Upbang", "Wave", "Web", "Zig",
}  # fmt: skip

NETWORKS = ["karate", "dolphins", "football", "polbooks", "adjnoun", "polblogs", "netscience"]

# What football's values 0 to 11 stand for, in Newman's description of the file.
CONFERENCES = [
    "Atlantic Coast", "Big East", "Big Ten", "Big Twelve", "Conference USA", "Independents",
    "Mid-American", "Mountain West", "Pacific Ten", "Southeastern", "Sun Belt", "Western Athletic",
]  # fmt: skip


def quoted(text: str) -> str:
    escaped = text.replace("&", "&amp;").replace('"', "&quot;")
    return '"' + escaped.encode("ascii", "xmlcharrefreplace").decode() + '"'


def known_group(name: str, graph: Any, node: int) -> str | None:
    if name == "karate":
        return "0" if node in KARATE_INSTRUCTOR else "1"
    if name == "dolphins":
        return "1" if graph.vp["label"][node] in DOLPHINS_SMALLER else "0"
    if "value" not in graph.vp:
        return None
    value = graph.vp["value"][node]
    return quoted(value) if isinstance(value, str) else str(int(value))


def as_gml(name: str) -> str:
    graph = collection.data[name]
    lines = ["graph [", f"  directed {int(graph.is_directed())}"]
    for node in range(graph.num_vertices()):
        label = graph.vp["label"][node] if "label" in graph.vp else str(node)
        group = known_group(name, graph, node)
        value = "" if group is None else f" value {group}"
        lines.append(f"  node [ id {node} label {quoted(label)}{value} ]")
    edges = {(int(edge.source()), int(edge.target())): edge for edge in graph.edges()}
    for (source, target), edge in sorted(edges.items()):
        weight = f" weight {graph.ep['value'][edge]!r}" if "value" in graph.ep else ""
        lines.append(f"  edge [ source {source} target {target}{weight} ]")
    return "\n".join([*lines, "]", ""])


def write_football_tables(folder: Path) -> None:
    """The tutorial's two CSV files, from football.gml."""
    gml = (folder / "football.gml").read_text()
    nodes = re.findall(r'label "(.*)" value (\d+)', gml)
    teams = [(html.unescape(label), CONFERENCES[int(value)]) for label, value in nodes]
    ends = re.findall(r"source (\d+) target (\d+)", gml)
    games = [(teams[int(source)][0], teams[int(target)][0]) for source, target in ends]
    for name, header, rows in [
        ("football.csv", ("source", "target"), games),
        ("football-conferences.csv", ("node", "group"), teams),
    ]:
        (folder / name).write_text("".join(f"{a},{b}\n" for a, b in [header, *sorted(rows)]))


if __name__ == "__main__":
    for network in NETWORKS:
        (Path(__file__).parent / f"{network}.gml").write_text(as_gml(network))
    write_football_tables(Path(__file__).parent)
