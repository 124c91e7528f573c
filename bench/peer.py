"""Runs one method of another library, in a process of its own so that its memory can be measured.

usage: peer.py LIBRARY METHOD EDGES THREADS K OUTPUT

Writes the communities to OUTPUT and prints the times as JSON. EDGES counts nodes from 0.
"""

import json
import random
import sys
import time
from collections.abc import Callable, Iterable
from itertools import repeat
from pathlib import Path
from typing import Any

# Each returns a call that reads the graph, and a call that finds its communities.
Steps = tuple[Callable[[], Any], Callable[[Any], Iterable[int]]]


def networkit_steps(method: str, edges: str, threads: int, k: int) -> Steps:
    # NetworKit would import these if it could, for seconds and at over 100 MB.
    extras: dict[str, Any] = dict.fromkeys(
        ["matplotlib", "pandas", "seaborn", "sklearn", "networkx"]
    )
    sys.modules.update(extras)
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


def read_rows(edges: str) -> tuple[list[list[int]], list[float] | None]:
    """The ends, and any weights."""
    import numpy as np

    rows = np.loadtxt(edges, ndmin=2)
    return rows[:, :2].astype(np.int64).tolist(), rows[:, 2].tolist() if rows.shape[1] > 2 else None


def infomap_steps(method: str, edges: str, threads: int, k: int) -> Steps:
    from infomap import Infomap

    def read() -> Any:
        ends, weights = read_rows(edges)
        model = Infomap(two_level=True, silent=True, seed=1, directed=method == "directed")
        model.add_links((u, v, w) for (u, v), w in zip(ends, weights or repeat(1.0), strict=False))
        return model

    def detect(model: Any) -> Iterable[int]:
        model.run()
        return (module for _, module in sorted(model.get_modules().items()))

    return read, detect


def libreville_steps(method: str, edges: str, threads: int, k: int) -> Steps:
    import cluster_libreville
    import numpy as np

    def read() -> Any:
        rows = np.loadtxt(edges, ndmin=2)
        sources, targets = rows[:, :2].astype(np.int64).T
        weights = rows[:, 2] if rows.shape[1] > 2 else None
        return cluster_libreville.edges_to_csr(sources, targets, weights)

    def detect(graph: Any) -> Iterable[int]:
        return map(int, cluster_libreville.leiden(graph, threads=threads, check_symmetry=False))

    return read, detect


def cdlib_steps(method: str, edges: str, threads: int, k: int) -> Steps:
    import networkx
    from cdlib import algorithms

    def detect(graph: Any) -> Iterable[int]:
        found = algorithms.slpa(graph).to_node_community_map()
        return (found[v][0] for v in sorted(graph))

    return lambda: networkx.Graph(read_rows(edges)[0]), detect


def leidenalg_steps(method: str, edges: str, threads: int, k: int) -> Steps:
    """`method` is an objective, with cpm's resolution. K is the size cap, or the left's size."""
    import igraph
    import leidenalg as la

    def read() -> Any:
        ends, weights = read_rows(edges)
        attributes = {"weight": weights} if weights else {}
        return igraph.Graph(edges=ends, directed=method == "directed", edge_attrs=attributes)

    def layers(graph: Any) -> tuple[list[Any], list[int]]:
        if method.startswith("cpm"):
            return [la.CPMVertexPartition(graph, resolution_parameter=float(method[3:]))], [1]
        if method == "bipartite":
            graph.vs["type"] = [int(v >= k) for v in range(graph.vcount())]
            parts = la.CPMVertexPartition.Bipartite(
                graph, 1 / graph.ecount(), degree_as_node_size=True
            )
            return parts, [1, -1, -1]
        if method == "signed":
            halves = graph.es.select(weight_gt=0), graph.es.select(weight_lt=0)
            graphs = [graph.subgraph_edges(half, delete_vertices=False) for half in halves]
            return [la.RBConfigurationVertexPartition(half) for half in graphs], [1, -1]
        weights = "weight" if graph.is_weighted() else None
        return [la.ModularityVertexPartition(graph, weights=weights)], [1]

    def detect(graph: Any) -> Iterable[int]:
        optimiser = la.Optimiser()
        optimiser.set_rng_seed(1)
        if method == "size cap":
            optimiser.max_comm_size = k
            optimiser.community_constraint_enforcement = 1000  # or the cap is ignored
        parts, weights = layers(graph)
        optimiser.optimise_partition_multiplex(parts, layer_weights=weights)
        return map(int, parts[0].membership)

    return read, detect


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
        graph.add_edge_list(read_rows(edges)[0])
        return graph

    def fit(graph: Any) -> Iterable[int]:
        if method == "planted partition":
            state = inference.minimize_blockmodel_dl(graph, state=inference.PPBlockState)
        else:
            limits = {"B_min": k, "B_max": k}
            state = inference.minimize_blockmodel_dl(graph, multilevel_mcmc_args=limits)
        return map(int, state.get_blocks().a)

    return read, fit


def main() -> None:
    library, method, edges, threads, k, output = sys.argv[1:]
    libraries = {
        "NetworKit": networkit_steps,
        "igraph": igraph_steps,
        "graph-tool": graph_tool_steps,
        "Infomap": infomap_steps,
        "leidenalg": leidenalg_steps,
        "CDlib": cdlib_steps,
        "sc-cluster-libreville": libreville_steps,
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
