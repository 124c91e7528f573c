"""The suite `layers`."""

import gzip
import json
import sys
from pathlib import Path

import numpy as np
from duels import cost, header, kith, lfr, row
from harness import HERE, Graph, Harness
from numpy.typing import NDArray

MULTIPLEX = ("--multiplex", "3")
SLICES = ("--slices", "3")
HOUR = 3600


def planted(groups: NDArray[np.int64], edges: int, mixing: float, seed: int) -> NDArray[np.int64]:
    """Distinct edges, of which about `mixing` ignore the groups."""
    random = np.random.default_rng(seed)
    order = np.argsort(groups, kind="stable")
    sizes = np.bincount(groups)
    sources = random.integers(len(groups), size=edges)
    own = groups[sources]
    inside = order[(np.cumsum(sizes) - sizes)[own] + random.integers(sizes[own])]
    anywhere = random.integers(len(groups), size=edges)
    ends = np.column_stack([sources, np.where(random.random(edges) < mixing, anywhere, inside)])
    return np.unique(np.sort(ends[ends[:, 0] != ends[:, 1]], axis=1), axis=0)


def synthetic(
    harness: Harness, flags: tuple[str, ...], count: int, nodes: int, edges: int, mixing: float
) -> Graph:
    """Groups of about 100. From one slice to the next, one node in fifty changes its group."""
    name = f"{count} {'slices' if flags == SLICES else 'layers'} of {edges:,} edges, mu {mixing}"
    graph = Graph(name, harness.scratch / f"{flags[0][2:]}_{count}_{nodes}_{edges}_{mixing}", flags)
    if not graph.file("edges").exists():
        random = np.random.default_rng(1)
        groups = random.integers(nodes // 100, size=nodes)
        with graph.file("edges").open("w") as file:
            for layer in range(count):
                rows = planted(groups, edges, mixing, layer).tolist()
                file.writelines(f"{u}\t{v}\t{layer}\n" for u, v in rows)
                moves = random.random(nodes) < (0.02 if flags == SLICES else 0)
                groups = np.where(moves, random.integers(nodes // 100, size=nodes), groups)
    return graph


def real(harness: Harness, folder: Path) -> Graph:
    """The third column is a layer, or else seconds, which are cut into hours."""
    rows = np.loadtxt(folder / "edges.txt.gz", dtype=np.int64)
    timed = rows[:, 2].max() > HOUR
    rows[:, 2] //= HOUR if timed else 1
    graph = Graph(folder.name, harness.scratch / folder.name, SLICES if timed else MULTIPLEX)
    np.savetxt(graph.file("edges"), rows, fmt="%d", delimiter="\t")
    graph.file("truth").write_bytes(gzip.decompress((folder / "truth.tsv.gz").read_bytes()))
    return graph


def beside_leidenalg(harness: Harness, graph: Graph) -> None:
    (ours,) = harness.race(graph, [kith("leiden")]).values()
    output = harness.scratch / "leidenalg.tsv"
    peer = [sys.executable, str(HERE / "layered_peer.py"), graph.flags[0], str(graph.file("edges"))]
    ended = harness.execute([*peer, str(output)], harness.time_limit)
    seconds = json.loads(ended[0]) if ended else harness.time_limit
    theirs = harness.score(graph, output)["quality"] if ended else float("nan")
    quality = ours.scores["quality"]
    row(graph.name, f"{ours.seconds:.3g} s", f"{quality:.4f}", f"{seconds:.3g} s",
        f"{theirs:.4f}", f"{seconds / ours.seconds:.0f}", f"{quality / theirs:.2%}")  # fmt: skip


def layers(harness: Harness) -> None:
    """multiplex and slices beside leidenalg, and the cost of slices and of --split-above"""
    found = [edges.parent for path in harness.own_graphs for edges in path.rglob("edges.txt.gz")]
    graphs = [real(harness, folder) for folder in sorted(found)]
    made = [synthetic(harness, MULTIPLEX, 3, 20_000, 70_000, mixing) for mixing in (0.3, 0.6)]
    made += [synthetic(harness, SLICES, 10, 2_000, 15_000, mixing) for mixing in (0.3, 0.6)]
    header("network", "kith", "quality", "leidenalg", "quality", "speed-up", "share of its quality")
    for graph in graphs + made:
        beside_leidenalg(harness, graph)

    header("network", "mean AMI at the default coupling", "at coupling 0")
    for graph in (graph for graph in graphs if graph.flags == SLICES):
        runs = harness.race(graph, [kith("leiden"), kith("leiden --coupling 0")])
        row(graph.name, *(f"{run.scores['ami']:.3f}" for run in runs.values()))

    header("network", "flags", "reading", "detection and peak memory")
    million = lfr(harness, 1_000_000)
    for graph, flags in [
        (million, ""),
        (million, " --split-above 50"),
        (synthetic(harness, SLICES, 100, 10_000, 105_000, 0.3), ""),
    ]:
        (run,) = harness.race(graph, [kith("leiden" + flags)]).values()
        row(graph.name, " ".join(graph.flags) + flags, f"{run.seconds_read:.2f} s", cost(run))
