"""The kinds of synthetic graph that `kith generate` does not make.

usage: kinds.py KIND NODES SEED PREFIX [LFR_EDGES]

Writes PREFIX.edges, with nodes counted from 0, and PREFIX.truth where groups were planted.
`kith generate` makes the kind lfr, and weighted-lfr gives its edges weights.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import seed as seed_igraph
from typing import Any

import numpy as np
from scipy.spatial import Delaunay, KDTree


@dataclass
class Made:
    ends: Any
    weights: Any = None
    groups: Any = None


def distinct(sources: Any, targets: Any) -> Any:
    """Each edge once, from its smaller end, without loops."""
    low, high = np.minimum(sources, targets), np.maximum(sources, targets)
    keys = np.sort((low.astype(np.int64) << 32 | high)[low != high])
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    return np.column_stack([keys >> 32, keys & 0xFFFFFFFF])


def weighted_lfr(nodes: int, random: Any) -> Made:
    """The LFR graph, with log-normal weights."""
    ends = np.loadtxt(sys.argv[5], dtype=np.int64)
    truth = np.loadtxt(Path(sys.argv[5]).with_suffix(".truth"), dtype=np.int64, skiprows=1)
    return Made(ends, random.lognormal(0, 0.5, len(ends)), truth[np.argsort(truth[:, 0]), 1])


def knn(nodes: int, random: Any, dimensions: int = 5, spread: float = 3) -> Made:
    """Points in 40 Gaussian clusters, each linked to its 15 nearest."""
    groups = random.integers(40, size=nodes)
    points = random.normal(0, spread, (40, dimensions))[groups] + random.normal(
        0, 1, (nodes, dimensions)
    )
    nearest = KDTree(points).query(points, 16, workers=-1)[1][:, 1:]
    ends = distinct(np.repeat(np.arange(nodes), 15), nearest.ravel())
    distances = np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1)
    return Made(ends, np.exp(-distances / distances.mean()), groups)


def hubs(nodes: int, random: Any) -> Made:
    """Pareto(1.3) expected degrees, and 70% of the edges drawn inside groups of 500."""
    draws = 14 * nodes  # about half of them repeat an edge
    reach = np.append(0, np.cumsum(1 + random.pareto(1.3, nodes)))
    sources = np.searchsorted(reach, np.sort(random.uniform(0, reach[-1], draws))) - 1
    first = sources // 500 * 500
    inside = random.random(draws) < 0.7
    low = np.where(inside, reach[first], 0)
    high = np.where(inside, reach[np.minimum(first + 500, nodes)], reach[-1])
    targets = np.searchsorted(reach, random.uniform(low, high)) - 1
    number = random.permutation(nodes)
    return Made(distinct(number[sources], number[targets]), groups=np.argsort(number) // 500)


def stars(nodes: int, random: Any) -> Made:
    """The kind hubs, and eight nodes that link to a fifth, a tenth, ... of all the others."""
    made = hubs(nodes, random)
    counts = [nodes // (5 * place) for place in range(1, 9)]
    sources = np.append(made.ends[:, 0], np.repeat(np.arange(len(counts)), counts))
    targets = np.append(made.ends[:, 1], random.integers(nodes, size=sum(counts)))
    return Made(distinct(sources, targets), groups=made.groups)


def mesh(nodes: int, random: Any) -> Made:
    """A planar triangulation of random points, numbered along strips."""
    points = random.random((nodes, 2))
    strips = np.floor(points[:, 1] * np.sqrt(nodes))
    corners = Delaunay(points[np.lexsort((points[:, 0], strips))]).simplices
    return Made(distinct(corners.ravel(), np.roll(corners, 1, axis=1).ravel()))


def cliques(nodes: int, random: Any, size: int) -> Made:
    """A ring of cliques, each with one edge to the next."""
    inner = [(v, u) for v in range(nodes) for u in range(v - v % size, v)]
    ring = [(v, (v + size + 1) % nodes) for v in range(0, nodes, size)]
    return Made(np.array(inner + ring), groups=np.arange(nodes) // size)


def unstructured(nodes: int, random: Any, model: str) -> Made:
    """A random graph of mean degree 8, whose one group is all of it."""
    import igraph

    seed_igraph(int(random.integers(1 << 30)))
    graph = {
        "random": lambda: igraph.Graph.Erdos_Renyi(nodes, m=4 * nodes),
        "regular": lambda: igraph.Graph.K_Regular(nodes, 8),
        "attachment": lambda: igraph.Graph.Barabasi(nodes, 4),
    }[model]()
    return Made(np.array(graph.get_edgelist()), groups=np.zeros(nodes, dtype=int))


def main() -> None:
    kind, nodes, seed, prefix = sys.argv[1:5]
    makers: dict[str, Callable[[int, Any], Made]] = {
        "weighted-lfr": weighted_lfr,
        "knn": knn,
        "flat-knn": partial(knn, dimensions=2, spread=20),
        "hubs": hubs,
        "stars": stars,
        "mesh": mesh,
        **{f"cliques-{size}": partial(cliques, size=size) for size in (4, 5, 10)},
        **{name: partial(unstructured, model=name) for name in ("random", "regular", "attachment")},
    }
    made = makers[kind](int(nodes), np.random.default_rng(int(seed)))
    # Peers count nodes up to the largest number, so those without edges are left out.
    linked = np.bincount(made.ends.ravel()) > 0
    columns = (np.cumsum(linked) - 1)[made.ends].T.tolist()
    if made.groups is not None:
        known = enumerate(made.groups[np.flatnonzero(linked)].tolist())
        Path(f"{prefix}.truth").write_text("".join(f"{v}\t{group}\n" for v, group in known))
    if made.weights is None:
        rows = map("{}\t{}\n".format, *columns)
    else:
        rows = map("{}\t{}\t{:.5g}\n".format, *columns, made.weights.tolist())
    Path(f"{prefix}.edges").write_text("".join(rows))


if __name__ == "__main__":
    main()
