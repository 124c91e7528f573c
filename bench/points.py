"""The suites `points`, with knn_graph beside pynndescent, and `describe`."""

import gzip
import json
import statistics
import time
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from duels import header, lfr, row
from harness import Harness

IMAGES = Path("/usr/share/datasets/fashion-mnist")  # Debian's dataset-fashion-mnist
NEIGHBOURS, THREADS, CHECKED = 15, 2, 2000


def principal_components(count: int) -> Any:
    files = sorted(IMAGES.glob("*-images-*.gz"))
    pixels = [np.frombuffer(gzip.decompress(f.read_bytes()), np.uint8, offset=16) for f in files]
    images = np.concatenate(pixels).reshape(-1, 784).astype(np.float32)
    images -= images.mean(axis=0)
    return np.ascontiguousarray(images @ np.linalg.eigh(images.T @ images)[1][:, -count:])


def points(harness: Harness) -> None:
    """knn_graph beside pynndescent, on Fashion-MNIST in 50 principal components"""
    kith, pynndescent = import_module("kith"), import_module("pynndescent")
    data = principal_components(50)
    exact = data.astype(np.float64)
    distances = (exact**2).sum(axis=1) - 2 * exact[:CHECKED] @ exact.T
    np.fill_diagonal(distances, np.inf)
    truth = np.argpartition(distances, NEIGHBOURS)[:, :NEIGHBOURS]

    def ours() -> Any:
        graph = kith.knn_graph(data, NEIGHBOURS, directed=True, threads=THREADS)
        return graph.edges[:, 1].reshape(-1, NEIGHBOURS)

    def theirs() -> Any:  # whose lists start with the point itself
        index = pynndescent.NNDescent(data, n_neighbors=NEIGHBOURS + 1, n_jobs=THREADS)
        return index.neighbor_graph[0]

    header("library", "seconds", "true neighbours found")
    for name, search in ("kith", ours), ("pynndescent", theirs):
        found, seconds = search(), []  # the first call compiles
        for _ in range(harness.rounds):
            start = time.perf_counter()
            search()
            seconds.append(time.perf_counter() - start)
        recall = np.mean([np.isin(truth[v], found[v]).mean() for v in range(CHECKED)])
        row(name, f"{statistics.median(seconds):.2f}", f"{recall:.1%}")


def describe(harness: Harness) -> None:
    """describe beside leiden, on 10 million edges with a category and a number for each node"""
    nodes, table, found = 1_000_000, harness.scratch / "nodes.tsv", harness.scratch / "found.tsv"
    graph, draw = lfr(harness, nodes), np.random.default_rng(0)
    truth = np.loadtxt(graph.file("truth"), np.int64, skiprows=1)
    columns = np.column_stack([truth[:, 0], truth[:, 1] % 50, draw.normal(size=nodes)])
    np.savetxt(table, columns, "%d\tk%d\t%.3f", header="id\tkind\tscore", comments="")
    edges = [str(graph.file("edges")), "--threads", str(THREADS)]
    described = ["describe", *edges, str(found), "--json"]
    commands = [
        ("leiden", "seconds_detect", ["detect", *edges, "-o", str(found), "--summary", "-"]),
        ("describe", "seconds_describe", described),
        ("with two attributes", "seconds_describe", [*described, "--node-table", str(table)]),
    ]
    header("step", "seconds")
    for name, key, words in commands:
        ended = [harness.execute([harness.kith, *words]) for _ in range(harness.rounds)]
        row(name, f"{statistics.median(json.loads(e[0])[key] for e in ended if e):.2f}")
