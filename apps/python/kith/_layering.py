"""The arguments that give a graph layers or slices, and the graphs that they make."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import timedelta
from itertools import chain
from typing import Any

import numpy as np

from . import _arguments, _core
from ._graph import network_of
from ._inputs.edges import from_edges
from ._inputs.names import in_order, places_among
from ._inputs.objects import from_igraph
from ._network import Layering, Network, Reading
from ._running import Job
from ._types import GraphLike, Names, Reals, is_a, is_path, is_sparse

ARGUMENTS = {
    "multiplex": ("Any", "The column or edge attribute of each edge's kind: see kith.multiplex"),
    "layer_weights": (
        "Any",
        "A factor for each layer's term, by name, or as a list beside a list of graphs",
    ),
    "slices": ("Any", "The column or edge attribute of each edge's time: see kith.slices"),
    "slice_width": ("Any", 'Bins the times: a number, a timedelta, or such as "1h" or "1mo"'),
    "slice_end": ("Any", "The column or edge attribute of the time at which each edge ends"),
    "date_order": ("str | None", 'Of dates such as 01/02/24: "dmy", "mdy" or "ymd"'),
    "coupling": ("float | None", "The reward for a node that keeps its community between slices"),
}
_NEEDS = {"layer_weights": "multiplex"} | dict.fromkeys(
    ["slice_width", "slice_end", "date_order", "coupling"], "slices"
)


def _is_off(value: object) -> bool:
    return value is None or value is False


def layering_of(graph: GraphLike, given: dict[str, Any]) -> tuple[GraphLike, Layering | None]:
    """The graph, which may have been given as `multiplex` or `slices`, and how to read it."""
    kinds = [kind for kind in ("multiplex", "slices") if not _is_off(given.get(kind))]
    if len(kinds) == 2:
        raise ValueError("multiplex cannot be combined with slices")
    for name, kind in _NEEDS.items():
        if given.get(name) is not None and kind not in kinds:
            raise ValueError(f"{name} needs {kind}")
    if not kinds:
        return graph, None
    kind, column, width = kinds[0], given[kinds[0]], given.get("slice_width")
    if isinstance(column, Iterable) and not isinstance(column, str):
        if graph is not None:
            raise ValueError(f"{kind} is a list of graphs, so give no other: kith.{kind}(graphs)")
        graph, column = column, True
    if column is True and width is not None:
        raise ValueError("slice_width bins a column of times, but the slices are given as graphs")
    if column is True and given.get("slice_end") is not None:
        raise ValueError("slice_end names a column of times, but the slices are given as graphs")
    if isinstance(width, timedelta):  # weeks begin on Mondays
        weeks, rest = divmod(width, timedelta(weeks=1))
        width = f"{width.total_seconds()}s" if rest else f"{weeks}w"
    order = _arguments.word("date_order", given.get("date_order") or "auto")
    return graph, Layering(
        kind,
        None if column is True else column,
        "" if width is None else str(width),
        order,
        given.get("slice_end"),
    )


def layered_network(graph: GraphLike, how: Reading, use_direction: bool) -> Network:
    """As network_of, also for a list of graphs."""
    if how.layering is None or how.layering.column is not None:
        return network_of(graph, how)
    single = is_path(graph) or is_sparse(graph) or is_a(graph, "networkx", "Graph")
    if single or is_a(graph, "pandas", "DataFrame") or not isinstance(graph, Iterable):
        raise _arguments.wrong_type(how.layering.kind, "a list or mapping of graphs", graph)
    graphs = dict(graph) if isinstance(graph, Mapping) else dict(enumerate(graph))
    if not graphs:
        raise ValueError(f"{how.layering.kind} needs at least one graph")
    alone = replace(how, layering=None)
    networks = [
        from_igraph(one, alone, "id") if _has_only_ids(one) else network_of(one, alone)
        for one in graphs.values()
    ]
    matrices = [n for n, one in zip(networks, graphs.values(), strict=True) if is_sparse(one)]
    if len(counts := {len(n.nodes) for n in matrices}) > 1:
        raise ValueError(f"the matrices must have one size, but have {sorted(counts)} rows")
    nodes = _all_nodes(networks)
    cores = [_over(nodes, network, how.threads) for network in networks]
    signed = any(network.signed for network in networks)
    job = Job(nodes, chain.from_iterable(network.borrowed for network in networks))
    layers = job.run(_core.stack, cores, signed, use_direction, how.threads)
    return Network(layers.outline(), nodes, signed, layers=layers, layer_names=list(graphs))


def _has_only_ids(graph: Any) -> bool:
    """leidenalg matches the nodes of slices by the attribute `id`."""
    return is_a(graph, "igraph", "Graph") and not graph.is_named() and "id" in graph.vs.attributes()


def _all_nodes(networks: list[Network]) -> Names:
    """In the order of a graph that has them all, or else as in a list of edges."""
    names = set().union(*(network.nodes for network in networks))
    return next((n.nodes for n in networks if len(n.nodes) == len(names)), None) or in_order(names)


def _over(nodes: Names, network: Network, threads: int) -> _core.Graph:
    if network.nodes == nodes:
        return network.core
    places = places_among(nodes, network.nodes)
    sources, targets, weights = network.edges()
    how = Reading(signed=network.signed, threads=threads)
    return from_edges(
        nodes, places[sources], places[targets], weights, how, network.core.directed
    ).core


def layer_objective(network: Network, given: dict[str, Any]) -> dict[str, Any]:
    """The layers' weights and the coupling, as C++ takes them."""
    coupling, weights = given.get("coupling"), given.get("layer_weights")
    from_column = isinstance(given.get("multiplex"), str | int) and given["multiplex"] is not True
    if from_column and weights is not None and not isinstance(weights, Mapping):
        raise ValueError("a column's layers have no order, so layer_weights must be a mapping")
    return {
        "layer_weights": _weights(weights, network.layer_names),
        "coupling": None if coupling is None else _arguments.number("coupling", coupling),
    }


def _weights(given: Any, names: Names) -> Reals | None:
    if isinstance(given, Mapping):
        by_text = {str(name): weight for name, weight in given.items()}
        if strangers := by_text.keys() - set(map(str, names)):
            raise ValueError(
                f"layer_weights names {min(strangers)!r}, but the layers are {names[:12]}"
            )
        given = [by_text.get(str(name), 1) for name in names]
    return None if given is None else _arguments.numbers("layer_weights", given)


def copies_of(network: Network) -> Network:
    """For slices: the network whose nodes are the pairs (node, slice)."""
    assert network.layers is not None
    nodes, counts = network.layers.copies()
    slices = np.repeat(np.arange(len(counts)), counts).tolist()
    pairs = zip(nodes.tolist(), slices, strict=True)
    names = [(network.nodes[v], network.layer_names[s]) for v, s in pairs]
    return replace(
        network, nodes=names, sides=None if network.sides is None else network.sides[nodes]
    )
