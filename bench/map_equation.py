"""The suite `infomap`."""

from pathlib import Path
from statistics import fmean, geometric_mean
from typing import NamedTuple

import numpy as np
from duels import header, kith, row
from harness import Contender, Graph, Harness
from real_networks import halves

EFFORTS = ["normal", "fast"]
DIRECTED = ["polblogs", "celegansneural", "pgp-strong-2009"]  # in graph-tool's collection
TIMED_EDGES = 100_000


class Outcome(NamedTuple):
    edges: int
    speed_up: float
    excess: float  # over Infomap's codelength, as a part of it


def by_infomap(graph: Graph, communities: Path, directed: bool) -> float:
    """Infomap's own evaluation of a partition."""
    from infomap import Infomap

    model = Infomap(two_level=True, silent=True, no_infomap=True, directed=directed)
    edges = np.loadtxt(graph.file("edges"), ndmin=2).tolist()
    model.add_links((int(u), int(v), *weight) for u, v, *weight in edges)
    given = dict(np.loadtxt(communities, dtype=int, skiprows=1).tolist())
    return float(model.run(initial_partition=given).codelength)


def race(harness: Harness, graph: Graph, directed: bool) -> list[Outcome]:
    flags = " --use-direction" if directed else ""
    ours = [kith(f"map-equation --effort {effort}{flags}") for effort in EFFORTS]
    peer = Contender("Infomap", "directed" if directed else "two-level")
    runs = harness.race(graph, [peer, *ours], repeat_below=2, objective="map-equation")
    lengths = {who: run.scores["codelength"] for who, run in runs.items()}
    edges = int(runs[peer].scores["edges"])
    outcomes = [
        Outcome(edges, runs[peer].seconds / runs[who].seconds, lengths[who] / lengths[peer] - 1)
        for who in ours
    ]
    found = harness.scratch / "found.tsv"
    harness.run(ours[0], graph, found)
    gap = abs(by_infomap(graph, found, directed) - lengths[ours[0]])
    cells = [cell for x in outcomes for cell in (f"{x.speed_up:.1f}", f"{x.excess:+.2%}")]
    row(graph.name, f"{runs[peer].seconds:.3g} s", f"{lengths[peer]:.4f}", *cells, f"{gap:.0e}")
    return outcomes


def infomap(harness: Harness) -> None:
    """map-equation beside Infomap, on Debian's real networks and on yours"""
    groups: dict[str, list[str | Path]] = halves(harness)
    groups |= {} if harness.half else {"directed": [*DIRECTED]}
    for name, sources in groups.items():
        print(f"\n### {name.capitalize()}")
        columns = [f"{effort}: {x}" for effort in EFFORTS for x in ("speed-up", "codelength")]
        header("network", "Infomap", "its codelength", *columns, "its evaluation differs by")
        directed = name == "directed"
        graphs = [harness.real(s, "directed" if directed else "undirected") for s in sources]
        races = [race(harness, graph, directed) for graph in graphs]
        header("effort", "speed-up above 100,000 edges", "least", "mean codelength", "worst")
        for effort, outcomes in zip(EFFORTS, zip(*races, strict=True), strict=True):
            speeds = [x.speed_up for x in outcomes if x.edges > TIMED_EDGES]
            excess = [x.excess for x in outcomes]
            row(effort, f"{geometric_mean(speeds):.1f}", f"{min(speeds):.1f}",
                f"{fmean(excess):+.2%}", f"{max(excess):+.2%}")  # fmt: skip
