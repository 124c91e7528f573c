"""The suite `shapes`: every method on plain graphs that could make it far slower than usual."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from math import isqrt

from duels import header, kith, row
from harness import Graph, Harness

Edges = Iterable[tuple[int, ...]]

EDGES = 300_000
FEWER_EDGES = {"girvan-newman": 1000, "fgsb": 30_000, "link-communities": 30_000}
VARIANTS = ["leiden -k 5", "auto -k 5", "clique-percolation --clique-size 4"]
MOST_RATIO = 10  # to the time on an ordinary graph of as many edges
MOST_GROWTH = 20  # of the time, for ten times the edges
TOO_SHORT = 0.01  # seconds, of which a ratio says nothing


def wheel(edges: int) -> Iterator[tuple[int, int]]:
    rim = edges // 2
    for v in range(1, rim + 1):
        yield from ((0, v), (v, v % rim + 1))


def grid(edges: int) -> Iterator[tuple[int, int]]:
    side = isqrt(edges // 2)
    for line in range(side):
        for v in range(side - 1):
            yield line * side + v, line * side + v + 1
            yield v * side + line, (v + 1) * side + line


def shared_hubs(edges: int, hubs: int) -> Iterator[tuple[int, int]]:
    yield from combinations(range(hubs), 2)
    yield from ((hub, leaf) for leaf in range(hubs, edges // hubs) for hub in range(hubs))


def bipartite(edges: int) -> Iterator[tuple[int, int]]:
    side = isqrt(edges)
    return ((v, side + u) for v in range(side) for u in range(side))


SHAPES: dict[str, Callable[[int], Edges]] = {
    "path": lambda edges: ((v, v + 1) for v in range(edges)),
    "ramp": lambda edges: ((v, v + 1, v + 1) for v in range(edges)),
    "star": lambda edges: ((0, v + 1) for v in range(edges)),
    "wheel": wheel,
    "tree": lambda edges: ((v // 2, v + 1) for v in range(edges)),
    "grid": grid,
    "two hubs": lambda edges: shared_hubs(edges, 2),
    "three hubs": lambda edges: shared_hubs(edges, 3),
    "bipartite": bipartite,
    "triangles": lambda edges: ((v, v - v % 3 + (v + 1) % 3) for v in range(edges - edges % 3)),
}


def tiny_slices(edges: int) -> Edges:
    """Each is a ring of 50 of a thousand nodes."""
    return (
        ((v // 50 * 10 + v % 50) % 1000, (v // 50 * 10 + (v + 1) % 50) % 1000, v // 50)
        for v in range(edges)
    )


def written(harness: Harness, name: str, edges: Edges, *flags: str) -> Graph:
    graph = Graph(name, harness.scratch / f"shape_{name.replace(' ', '_')}", flags)
    if not graph.file("edges").exists():
        graph.file("edges").write_text("".join(" ".join(map(str, e)) + "\n" for e in edges))
    return graph


def verdict(harness: Harness, method: str, small: Graph, large: Graph, ordinary: float) -> str:
    """The ratio and the growth, in bold if either is too high."""
    output = harness.scratch / "found.tsv"
    before, after = (harness.run(kith(method, 1), graph, output) for graph in (small, large))
    ratio = after.seconds / ordinary
    growth = after.seconds / max(before.seconds, TOO_SHORT)
    cell = f"{ratio:.1f}, {growth:.0f}" if after.finished else f"> {ratio:.0f}"
    return (
        f"**{cell}**" if ratio > MOST_RATIO or growth > MOST_GROWTH or not after.finished else cell
    )


def ordinary_seconds(harness: Harness, method: str, edges: int) -> float:
    graph = harness.generated("LFR", f"lfr --degree 10 --max-size 50 --nodes {edges // 5}")
    return max(
        harness.run(kith(method, 1), graph, harness.scratch / "found.tsv").seconds, TOO_SHORT
    )


def shapes(harness: Harness) -> None:
    """every method on paths, stars, grids and the like, beside an ordinary graph"""
    listed = harness.execute([harness.kith, "methods", "--json"])
    methods = [m["name"] for m in json.loads(listed[0] if listed else "") if m["name"] != "tag-cut"]
    print("\nA cell has the time over that on LFR, and its growth for ten times the edges.")
    header("method", "on LFR", *SHAPES)
    for method in harness.methods or [*methods, *VARIANTS]:
        edges = FEWER_EDGES.get(method, EDGES)
        ordinary = ordinary_seconds(harness, method, edges)
        pairs = (
            [written(harness, f"{name} {size}", make(size)) for size in (edges // 10, edges)]
            for name, make in SHAPES.items()
        )
        row(
            method,
            f"{ordinary:.2g} s",
            *(verdict(harness, method, a, b, ordinary) for a, b in pairs),
        )
    header("leiden with", "layers or slices of 50 edges")
    ordinary = ordinary_seconds(harness, "leiden", EDGES)
    for flags in "--multiplex 3", "--slices 3", "--slices 3 --coupling 0":
        small, large = (
            written(harness, f"slices {size}", tiny_slices(size), *flags.split())
            for size in (EDGES // 10, EDGES)
        )
        row(flags, verdict(harness, "leiden", small, large, ordinary))
