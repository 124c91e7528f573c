"""The suite `objectives`."""

import numpy as np
from duels import header, kith, lfr, row
from harness import Contender, Graph, Harness

NODES = 100_000
CPM = "0.01"


def variants(harness: Harness) -> dict[str, Graph]:
    """LFR's edges: each facing a random way; with a sign; and from a node to another's twin."""
    plain = lfr(harness, NODES)
    ends = np.loadtxt(plain.file("edges"), dtype=np.int64)
    truth = np.loadtxt(plain.file("truth"), dtype=np.int64, skiprows=1)
    group = truth[np.argsort(truth[:, 0]), 1]
    random = np.random.default_rng(1)
    arcs = random.permuted(ends, axis=1)
    hostility = np.where(group[ends[:, 0]] == group[ends[:, 1]], 0.05, 0.5)
    signs = np.where(random.random(len(ends)) < hostility, -1, 1)
    made = {"plain": plain}
    for name, rows in {
        "directed": arcs,
        "signed": np.column_stack([ends, signs]),
        "bipartite": arcs + np.array([0, NODES]),
    }.items():
        made[name] = Graph(name, harness.scratch / f"{name}-lfr", (f"--{name}",))
        np.savetxt(made[name].file("edges"), rows, fmt="%d", delimiter="\t")
    return made


def objectives(harness: Harness) -> None:
    """leiden's objectives and its size cap beside leidenalg, on 100,000 nodes"""
    graphs = variants(harness)
    plain = graphs["plain"]
    cpm = Graph("", plain.prefix, ("--objective", "cpm", "--resolution", CPM))
    header("objective", "kith", "against plain", "leidenalg", "speed-up", "share of its quality")
    times = []
    for name, graph, flags, k in [
        ("modularity", plain, "", 0),
        (f"cpm {CPM}", cpm, "", 0),
        ("directed", graphs["directed"], " --use-direction", 0),
        ("bipartite", graphs["bipartite"], "", NODES),
        ("signed", graphs["signed"], "", 0),
        ("size cap", plain, " --max-size 10", 10),
    ]:
        contenders = [kith("leiden" + flags), Contender("leidenalg", name, k=k)]
        ours, theirs = harness.race(graph, contenders).values()
        times.append(ours.seconds)
        key = "quality" if "quality" in ours.scores else "modularity"
        share = f"{ours.scores[key] / theirs.scores[key]:.1%}" if theirs.finished else ""
        row(name, f"{ours.seconds:.2f} s", f"{ours.seconds / times[0]:.1f}",
            f"{theirs.seconds:.0f} s", f"{theirs.seconds / ours.seconds:.0f}", share)  # fmt: skip
