"""Runs one method of another library, in a process of its own so that its memory can be measured.

usage: peer.py LIBRARY METHOD EDGES THREADS K OUTPUT

Writes the communities to OUTPUT and prints the times as JSON. EDGES counts nodes from 0.
"""

import json
import random
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

# Each returns a call that reads the graph, and a call that finds its communities.
Steps = tuple[Callable[[], Any], Callable[[Any], Iterable[int]]]


def networkit_steps(method: str, edges: str, threads: int, k: int) -> Steps:
    import networkit as nk

    nk.setNumberOfThreads(threads)
    nk.setSeed(1, True)

    def generate(graph: Any) -> Iterable[int]:
        generator = nk.generators.LFRGenerator(k)
        generator.generatePowerlawDegreeSequence(20, 200, -2)
        generator.generatePowerlawCommunitySizeSequence(20, 1000, -1)
        generator.setMu(0.3)
        generator.run()
        return []

    def detect(graph: Any) -> Iterable[int]:
        found = getattr(nk.community, method)(graph).run().getPartition()
        return (found[v] for v in range(graph.numberOfNodes()))

    if method == "LFRGenerator":
        return lambda: None, generate
    with open(edges) as lines:
        separator = "\t" if "\t" in next(line for line in lines if line[0] != "#") else " "
    reader = nk.graphio.EdgeListReader(separator, 0)
    return lambda: reader.read(edges), (lambda graph: []) if method == "reader" else detect


def read_pairs(edges: str) -> Any:
    import numpy as np

    return np.loadtxt(edges, dtype=np.int64, ndmin=2)


def igraph_steps(method: str, edges: str, threads: int, k: int) -> Steps:
    import igraph

    random.seed(1)
    methods: dict[str, Callable[[Any], Any]] = {
        "label propagation": lambda g: g.community_label_propagation(),
        "Leiden": lambda g: g.community_leiden("modularity", n_iterations=-1),
        "fast greedy": lambda g: g.community_fastgreedy().as_clustering(),
        "Girvan-Newman": lambda g: g.community_edge_betweenness().as_clustering(),
    }
    return (
        lambda: igraph.Graph(edges=read_pairs(edges)).simplify(),
        lambda graph: methods[method](graph).membership,
    )


def graph_tool_steps(method: str, edges: str, threads: int, k: int) -> Steps:
    import graph_tool
    from graph_tool import inference

    graph_tool.openmp_set_num_threads(threads)
    graph_tool.seed_rng(1)

    def read() -> Any:
        with open(edges) as lines:
            graph = graph_tool.Graph(directed=next(lines).startswith("# Directed"))
        graph.add_edge_list(read_pairs(edges))
        return graph

    def fit(graph: Any) -> Iterable[int]:
        state = inference.minimize_blockmodel_dl(
            graph, multilevel_mcmc_args={"B_min": k, "B_max": k}
        )
        return map(int, state.get_blocks().a)

    return read, fit


def main() -> None:
    library, method, edges, threads, k, output = sys.argv[1:]
    libraries = {
        "NetworKit": networkit_steps,
        "igraph": igraph_steps,
        "graph-tool": graph_tool_steps,
    }
    read, detect = libraries[library](method, edges, int(threads), int(k))
    start = time.perf_counter()
    graph = read()
    middle = time.perf_counter()
    labels = detect(graph)
    end = time.perf_counter()
    with Path(output).open("w") as table:
        table.write("node\tcommunity\n")
        table.writelines(f"{node}\t{label}\n" for node, label in enumerate(labels))
    print(json.dumps({"seconds_read": middle - start, "seconds_detect": end - middle}))


if __name__ == "__main__":
    main()
