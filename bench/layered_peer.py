"""Runs leidenalg on rows of two nodes and a layer, and prints the seconds of its search.

usage: layered_peer.py --multiplex|--slices EDGES OUTPUT
"""

import sys
import time
from collections import Counter
from itertools import pairwise
from pathlib import Path
from typing import Any

import igraph
import leidenalg
import numpy as np


def coupling(copies: list[tuple[int, int]], weight: float) -> Any:
    """Joins each copy of a node to its next."""
    ends = [(i, i + 1) for i, (one, other) in enumerate(pairwise(copies)) if one[0] == other[0]]
    graph = igraph.Graph(len(copies), ends)
    return leidenalg.CPMVertexPartition(graph, weights=[weight] * len(ends), resolution_parameter=0)


def main() -> None:
    flag, edges, output = sys.argv[1:]
    sliced = flag == "--slices"
    rows = np.loadtxt(edges, dtype=np.int64).tolist()
    counts = Counter((layer, min(u, v), max(u, v)) for u, v, layer in rows)
    copies = sorted({(v, layer * sliced) for layer, *ends in counts for v in ends})
    place = {copy: i for i, copy in enumerate(copies)}
    parts = [coupling(copies, len(rows) / len(counts))] if sliced else []
    for layer in sorted({key[0] for key in counts}):
        own = [key for key in counts if key[0] == layer]
        ends = [[place[v, layer * sliced] for v in key[1:]] for key in own]
        weights = [counts[key] if sliced else 1 for key in own]
        graph = igraph.Graph(len(copies), ends)
        parts.append(leidenalg.RBConfigurationVertexPartition(graph, weights=weights))

    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(1)
    start = time.perf_counter()
    optimiser.optimise_partition_multiplex(parts)
    print(time.perf_counter() - start)
    with Path(output).open("w") as table:
        table.write("node\tcommunity\tslice\n")
        labels = zip(copies, parts[0].membership, strict=True)
        table.writelines(f"{v}\t{label}\t{layer}\n" for (v, layer), label in labels)


if __name__ == "__main__":
    main()
