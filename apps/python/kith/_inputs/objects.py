"""Graph objects, whose nodes keep their order."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from .._network import Network, Reading
from .edges import from_edges
from .names import distinct


def _weight_key(keys: Iterable[Any], how: Reading) -> Any:
    """By default `weight` in any case, as in a file."""
    if not how.usual_weight:
        return how.weight
    return max((key for key in keys if str(key).lower() == "weight"), key=str, default="weight")


def _weights(values: list[Any], parallel: bool, how: Reading) -> list[Any] | None:
    """An edge that lacks the attribute weighs 1, so `parallel` edges count each."""
    if any(value is not None for value in values):
        return [1 if value is None else value for value in values]
    if values and not (how.usual_weight or how.weight is None):
        raise ValueError(f"no edge has the attribute {how.weight!r}")
    return [1] * len(values) if parallel else None


def from_networkx(graph: Any, how: Reading) -> Network:
    how.refuse("a NetworkX graph", "nodes")
    nodes = list(graph)
    place = {node: number for number, node in enumerate(nodes)}
    ends = np.fromiter(map(place.__getitem__, chain.from_iterable(graph.edges())), np.int64)
    weights = None
    if not how.listed_weights:
        held: list[Any] = [
            {} if how.weight is None else data for _, _, data in graph.edges(data=True)
        ]
        key = _weight_key(set().union(*held), how)
        values = [data.get(key) for data in held]
        parallel = graph.is_multigraph() and len(set(graph.edges())) < len(values)
        weights = _weights(values, parallel, how)
    if how.layering:
        columns = ([value for *_, value in graph.edges(data=key)] for key in how.layering.columns)
        how = how.with_layers(*(np.fromiter(column, object) for column in columns))
    return from_edges(nodes, ends[0::2], ends[1::2], weights, how, graph.is_directed())


def from_igraph(graph: Any, how: Reading, naming: str = "name") -> Network:
    """The nodes are named by the attribute `naming`, if they have it."""
    how.refuse("an igraph graph", "nodes")
    nodes = distinct(
        graph.vs[naming] if naming in graph.vertex_attributes() else range(graph.vcount())
    )
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int64)
    weights = None
    if not how.listed_weights:
        key = _weight_key(graph.edge_attributes(), how)
        values = graph.es[key] if key in graph.edge_attributes() else [None] * graph.ecount()
        weights = _weights(values, graph.has_multiple(), how)
    if how.layering:
        if absent := [key for key in how.layering.columns if key not in graph.edge_attributes()]:
            raise ValueError(f"no edge has the attribute {absent[0]!r}")
        how = how.with_layers(*(np.fromiter(graph.es[key], object) for key in how.layering.columns))
    return from_edges(nodes, ends[0::2], ends[1::2], weights, how, graph.is_directed())


def from_network(network: Network, how: Reading) -> Network:
    how.refuse("a kith.Graph", "nodes")
    if not how.listed_weights:
        how.refuse("a kith.Graph", "weight")
    how = replace(how, signed=how.signed or network.signed)
    same_weights = how.usual_weight or (how.weight is None and not network.core.weighted)
    if same_weights and how.directed in (None, network.core.directed):
        return replace(network, signed=how.signed)
    sources, targets, weights = network.edges()
    used = None if how.weight is None else weights
    core = from_edges(network.nodes, sources, targets, used, how, network.core.directed).core
    return replace(network, core=core, signed=how.signed, borrowed=())
