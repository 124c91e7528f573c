"""The statistics of a network. Arrays have a value for each node, in the order of its nodes."""

from typing import NamedTuple

from . import _arguments, _core
from ._communities import Communities
from ._graph import network_of
from ._network import Network, Reading
from ._types import GraphLike, Ids, Reals, Weight


class Clustering(NamedTuple):
    """How often two neighbours of a node are neighbours themselves.

    Attributes:
        local: For each node, the share of its neighbours' pairs that are linked; 0 below two.
        average: The mean of `local`.
        transitivity: The share of all paths of two edges that are closed.
        triangles: In the whole graph, each counted once.
    """

    local: Reals
    average: float
    transitivity: float
    triangles: int


class Betweenness(NamedTuple):
    """Counts of shortest paths, not normalised.

    Attributes:
        nodes: The paths through each node, in the graph's order. An undirected pair counts once.
        edges: A row (source, target) for each edge, as places among the nodes.
        edge_values: The paths along each of those.
        exact: Whether every node was a source, and not only a sample.
    """

    nodes: Reals
    edges: Ids
    edge_values: Reals
    exact: bool


class PathLength(NamedTuple):
    """Of the shortest paths, over the pairs that a path joins.

    Attributes:
        average: In edges; 0 if no path joins any pair.
        longest: The longest that was seen, which is the diameter if `exact`.
        exact: Whether every node was a source, and not only a sample.
    """

    average: float
    longest: int
    exact: bool


def _links(graph: GraphLike, directed: bool | None, threads: int) -> tuple[Network, int]:
    """Without weights, which the statistics but PageRank do not use."""
    how = Reading(directed=directed, signed=True, threads=threads)
    network = network_of(graph, how)
    return network_of(network, Reading(None, threads=threads)), how.threads


def degrees(graph: GraphLike, *, directed: bool | None = None) -> Ids:
    """Each node's number of neighbours; in a directed graph, its arcs out plus its arcs in."""
    network, _ = _links(graph, directed, 0)
    return network.job().run(_core.degrees, network.core)


def density(graph: GraphLike, *, directed: bool | None = None) -> float:
    """The share of the pairs of nodes that are linked."""
    network, _ = _links(graph, directed, 0)
    return network.job().run(_core.density, network.core)


def core_numbers(graph: GraphLike, *, threads: int = 0) -> Ids:
    """For each node, the largest k for which it lies in a subgraph of least degree k."""
    network, threads = _links(graph, None, threads)
    return network.job().run(_core.core_numbers, network.core, threads)


def components(graph: GraphLike, *, threads: int = 0) -> Communities:
    """The connected components; weakly connected if the graph is directed."""
    network, threads = _links(graph, None, threads)
    return Communities(network.nodes, network.job().run(_core.components, network.core, threads))


def clustering(graph: GraphLike, *, threads: int = 0) -> Clustering:
    """The clustering coefficients and the triangles of the undirected form."""
    network, threads = _links(graph, None, threads)
    return Clustering(*network.job().run(_core.clustering, network.core, threads))


def pagerank(
    graph: GraphLike,
    *,
    damping: float = 0.85,
    weight: Weight = "weight",
    directed: bool | None = None,
    threads: int = 0,
) -> Reals:
    """Each node's PageRank. The walk follows arcs in proportion to their weights."""
    how = Reading(weight, directed, threads=threads)
    network = network_of(graph, how)
    job = network.job()
    return job.run(
        _core.pagerank, network.core, _arguments.number("damping", damping), how.threads, job.stop
    )


def betweenness(
    graph: GraphLike,
    *,
    samples: int = 0,
    seed: int = 0,
    directed: bool | None = None,
    threads: int = 0,
) -> Betweenness:
    """Of nodes and edges. With `samples`, it is estimated from that many random sources."""
    network, threads = _links(graph, directed, threads)
    job, sources = network.job(), (_arguments.count("samples", samples), _arguments.seed(seed))
    return Betweenness(*job.run(_core.betweenness, network.core, *sources, threads, job.stop))


def average_path_length(
    graph: GraphLike,
    *,
    samples: int = 0,
    seed: int = 0,
    directed: bool | None = None,
    threads: int = 0,
) -> PathLength:
    """In edges. With `samples`, it is estimated from that many random sources."""
    network, threads = _links(graph, directed, threads)
    job, sources = network.job(), (_arguments.count("samples", samples), _arguments.seed(seed))
    return PathLength(
        *job.run(_core.average_path_length, network.core, *sources, threads, job.stop)
    )
