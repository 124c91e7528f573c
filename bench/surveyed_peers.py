"""Runs kith's Python package and a peer on one graph, and prints their figures as JSON.

usage: surveyed_peers.py cliques|lfm|around PREFIX [CLIQUE_SIZE]
"""

import json
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from statistics import fmean
from typing import Any

import kith
import numpy as np

QUERIES = 200


def timed(call: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    value = call(*arguments)
    return time.perf_counter() - start, value


def read(prefix: str) -> tuple[kith.Graph, list[set[int]]]:
    rows = np.loadtxt(f"{prefix}.edges", ndmin=2)
    groups = defaultdict(set)
    for node, group, *_ in map(str.split, Path(f"{prefix}.truth").read_text().splitlines()):
        if node.isdigit():
            groups[group].add(int(node))
    return kith.Graph(rows, nodes=range(int(rows[:, :2].max()) + 1)), list(groups.values())


def in_networkit(graph: kith.Graph) -> Any:
    import networkit as nk

    nk.setSeed(1, True)
    copy = nk.Graph(len(graph.nodes), weighted=graph.weights is not None)
    weights = np.ones(len(graph.edges)) if graph.weights is None else graph.weights
    for (u, v), weight in zip(graph.edges.tolist(), weights.tolist(), strict=True):
        copy.addEdge(u, v, weight)
    return copy


def cliques(graph: kith.Graph, size: int) -> Any:
    import networkx as nx

    copy = nx.Graph(graph.edges.tolist())
    runs = [timed(lambda: kith.clique_percolation(graph, clique_size=size)) for _ in range(3)]
    theirs, expected = timed(lambda: list(nx.community.k_clique_communities(copy, size)))
    found = [group for group in runs[0][1] if len(group) > 1]
    same = sorted(map(sorted, found)) == sorted(map(sorted, expected))
    return sorted(seconds for seconds, _ in runs)[1], theirs, same


def lfm(graph: kith.Graph, truth: list[set[int]]) -> Any:
    import networkit as nk

    copy, known = in_networkit(graph), set().union(*truth)
    ours, found = sorted((timed(kith.lfm, graph) for _ in range(3)), key=lambda run: run[0])[1]
    theirs, cover = timed(lambda: nk.community.LFM(copy, nk.scd.LFMLocal(copy)).run().getCover())
    rival = defaultdict(set)
    for node in range(len(graph.nodes)):
        for group in cover.subsetsOf(node):
            rival[group].add(node)

    def score(groups: Any) -> float:
        return kith.overlapping_nmi([group & known for group in groups if group & known], truth)

    return (ours, score(found)), (theirs, score(rival.values()))


def around(graph: kith.Graph, truth: list[set[int]]) -> Any:
    """A query's F1 is with the best of its seed's groups, on the nodes that have a group."""
    import networkit as nk

    copy, known = in_networkit(graph), set().union(*truth)
    nibble = nk.scd.PageRankNibble(copy, 0.1, 1e-5)
    seeds = np.random.default_rng(1).choice(sorted(known & set(graph.nodes)), QUERIES).tolist()

    def means(search: Callable[[int], set[int]]) -> tuple[float, float]:
        runs = [(seed, *timed(search, seed)) for seed in seeds]
        scores = [
            max(2 * len(found & g) / (len(found & known) + len(g)) for g in truth if seed in g)
            for seed, _, found in runs
        ]
        return fmean(seconds for _, seconds, _ in runs), fmean(scores)

    share = fmean(kith.around(graph, seed).visited for seed in seeds) / len(graph.nodes)
    ours = means(lambda seed: kith.around(graph, seed).members)
    return ours, means(lambda seed: set(nibble.expandOneCommunity(seed))), share


def main() -> None:
    task, prefix, *size = sys.argv[1:]
    graph, truth = read(prefix)
    tasks = {"lfm": lfm, "around": around}
    print(json.dumps(cliques(graph, int(size[0])) if size else tasks[task](graph, truth)))


if __name__ == "__main__":
    main()
