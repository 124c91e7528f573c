"""The suite `tracker`: the cost of a commit, and the modularity after many."""

import subprocess

from duels import header, lfr
from harness import Graph, Harness
from real_networks import halves


def measure(harness: Harness, what: str, graphs: list[Graph]) -> None:
    program = harness.build / "bench" / "kith_tracking"
    subprocess.run([program, what, *(graph.file("edges") for graph in graphs)], check=True)


def tracker(harness: Harness) -> None:
    """kith::tracker beside a new run of leiden, on LFR and on real networks"""
    real = {half: [*map(harness.real, sources)] for half, sources in halves(harness).items()}
    every = [graph for graphs in real.values() for graph in graphs]
    large = [graph for graph in every if graph.file("edges").stat().st_size > 4e6]
    header("graph", "edges", "mean commit", "slowest", "speed-up over a new run", "gain in Q")
    measure(harness, "speed", [lfr(harness, 100_000), lfr(harness, 1_000_000), *large])
    for half, graphs in real.items():
        print(f"\n### The {half} half")
        header("graph", "edges", "gain in Q, with its own edges", "with random edges")
        measure(harness, "quality", graphs)
