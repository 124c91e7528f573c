"""Times the Python package from a SciPy matrix to the labels, beside the command and igraph."""

import statistics
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np
from duels import header, row
from harness import Contender, Graph, Harness

THREADS = 2


def matrix_of(edges: Any, index: type, weight: type) -> Any:
    from scipy.sparse import coo_array, csr_array

    ends = edges[:, :2].astype(np.int64)
    half = coo_array((edges[:, 2], ends.T), shape=(ends.max() + 1,) * 2)
    whole = csr_array(half + half.T)
    whole.sort_indices()
    whole.data = whole.data.astype(weight)
    whole.indices, whole.indptr = whole.indices.astype(index), whole.indptr.astype(index)
    return whole


def as_scanpy(matrix: Any) -> Any:
    """The steps of scanpy.tl.leiden(flavor="igraph", n_iterations=2, directed=False)."""
    import igraph

    sources, targets = matrix.nonzero()
    graph = igraph.Graph(directed=False)
    graph.add_vertices(matrix.shape[0])
    graph.add_edges(list(zip(sources, targets, strict=True)))
    graph.es["weight"] = matrix[sources, targets]
    found = graph.community_leiden("modularity", weights="weight", n_iterations=2)
    return np.array(found.membership)


def timed(work: Callable[[Any], Any], matrix: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    labels = work(matrix)
    return time.perf_counter() - start, labels


def python(harness: Harness) -> None:
    """leiden from Python on the knn graph, beside the command and what scanpy runs"""
    kith = import_module("kith")
    graph = harness.kind("knn", 500_000, Graph("", harness.scratch / "unused"))
    command = Contender("kith", "leiden", THREADS)
    widths = [
        (index, weight) for index in (np.int32, np.int64) for weight in (np.float32, np.float64)
    ]
    edges = np.loadtxt(graph.file("edges"))
    matrices = {f"kith, {i.__name__} and {w.__name__}": matrix_of(edges, i, w) for i, w in widths}

    def by_kith(matrix: Any) -> Any:
        return kith.leiden(matrix, threads=THREADS).membership

    alone: list[float] = []
    runs: dict[str, list[tuple[float, Any]]] = {name: [] for name in matrices}
    for _ in range(harness.rounds):
        alone.append(harness.run(command, graph, harness.scratch / "found.tsv").seconds)
        for name, matrix in matrices.items():
            runs[name].append(timed(by_kith, matrix))
    usual = next(iter(matrices.values()))
    runs["igraph, as scanpy calls it"] = [timed(as_scanpy, usual)]

    header("from the matrix to the labels", "time", "against the command's own", "modularity")
    row("the command, without reading", f"{statistics.median(alone):.3f} s", "1.00", "")
    for name, made in runs.items():
        seconds = statistics.median(seconds for seconds, _ in made)
        ratio = seconds / statistics.median(alone)
        row(name, f"{seconds:.3f} s", f"{ratio:.2f}", f"{kith.modularity(usual, made[0][1]):.4f}")
