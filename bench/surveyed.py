"""The suites `surveyed` and `overlap`."""

import json
import sys
from statistics import fmean
from typing import Any

from duels import LFR, header, kith, lfr, row
from harness import HERE, Graph, Harness
from real_networks import HALVES, networks_in

OVERLAPPING = ["copra", "slpa", "ocdabslp", "lfm", "clique-percolation"]
OVERLAPPING += ["clique-percolation --clique-size 4", "link-communities --overlapping"]


def own_networks(harness: Harness) -> list[Graph]:
    return [harness.real(source) for path in harness.own_graphs for source in networks_in(path)]


def in_one_process(harness: Harness, task: str, graph: Graph, *more: str) -> Any:
    script = [sys.executable, str(HERE / "surveyed_peers.py"), task, str(graph.prefix), *more]
    ended = harness.execute(script, harness.time_limit)
    return json.loads(ended[0]) if ended else None


def surveyed(harness: Harness) -> None:
    """clique-percolation beside NetworkX, and lfm and around beside NetworKit"""
    real = own_networks(harness)
    header("network", "clique size", "kith", "NetworkX", "speed-up", "same answer")
    for graph in real:
        for size in "35":
            if found := in_one_process(harness, "cliques", graph, size):
                ours, theirs, same = found
                row(
                    graph.name,
                    size,
                    f"{ours:.3g} s",
                    f"{theirs:.3g} s",
                    f"{theirs / ours:.0f}",
                    same,
                )
            else:
                row(graph.name, size, "", f"> {harness.time_limit:g} s", "", "")
    million = lfr(harness, 1_000_000)
    (run,) = harness.race(million, [kith("clique-percolation")]).values()
    row(million.name, 3, f"{run.seconds:.3g} s", "", "", "")

    flags = "lfr --nodes 20000 --mu 0.15 --overlapping-nodes 2000"
    header("network", "lfm", "overlapping NMI", "NetworKit", "overlapping NMI", "speed-up")
    for graph in [*real, harness.generated("LFR 20,000, mu 0.15, a tenth in two groups", flags)]:
        if found := in_one_process(harness, "lfm", graph):
            (ours, score), (theirs, rival) = found
            row(graph.name, f"{ours:.3g} s", f"{score:.3f}", f"{theirs:.3g} s", f"{rival:.3f}",
                f"{theirs / ours:.1f}")  # fmt: skip

    header("network", "around", "F1", "nodes read", "NetworKit's PageRankNibble", "F1")
    for graph in [*real, harness.generated("LFR 300,000", f"{LFR} --nodes 300000 --mu 0.3")]:
        if found := in_one_process(harness, "around", graph):
            (ours, score), (theirs, rival), share = found
            row(graph.name, f"{ours * 1e3:.2g} ms", f"{score:.2f}", f"{share:.1%}",
                f"{theirs * 1e3:.2g} ms", f"{rival:.2f}")  # fmt: skip


def overlap(harness: Harness) -> None:
    """overlapping NMI with the known groups of the networks that are given"""
    graphs = own_networks(harness)
    header("method", *(graph.name for graph in graphs), *HALVES)
    for method in [*OVERLAPPING, "leiden", "map-equation"]:
        runs = [run for g in graphs for run in harness.race(g, [kith(method)]).values()]
        scores = [run.scores.get("overlapping_nmi", float("nan")) for run in runs]
        means = [fmean(scores[first::2]) for first in range(min(2, len(scores)))]
        row(method, *(f"{score:.2f}" for score in scores + means))
