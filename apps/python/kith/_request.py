"""A method with its graph and options, ready to run."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core
from ._graph import Graph
from ._inputs.features import with_features
from ._inputs.tags import with_tags
from ._layering import layered_network
from ._listing import matched, sizes_of
from ._network import Layering, Network, Reading
from ._notes import note
from ._report import Source
from ._table import Method, checked_options
from ._types import GraphLike, Names, Weight

_WEIGHT_NOTES = {
    "cut_only": "weights only choose the cut; the merges count edges",
    "ignored": "weights are not used; an edge counts once",
}


@dataclass(frozen=True)
class Request:
    method: Method
    network: Network
    options: dict[str, Any]
    threads: int
    start_labels: Names
    source: Source

    @property
    def uses_direction(self) -> bool:
        return self.method.uses_direction or "use_direction" in self.options

    def modularity(self, cover: _core.Cover) -> float:
        settings = 1.0, self.uses_direction, self.threads
        return self.network.job().run(_core.modularity, self.network.core, cover, *settings)


def prepared(
    method: Method,
    graph: GraphLike,
    given: dict[str, Any],
    weight: Weight,
    directed: bool | None,
    threads: int,
    layering: Layering | None = None,
) -> Request:
    options = checked_options(method, given)
    if "fix" in options and "start" not in options:
        raise ValueError("fix needs start, whose labels it keeps")
    follows = "tags" in method.options and method.options["tags"].required
    own_tags = graph.tags if isinstance(graph, Graph) else None
    if follows and options.setdefault("tags", own_tags) is None:
        raise ValueError(f"{method.name} needs the option tags")
    signed, bipartite = "signed" in options, "bipartite" in options
    how = Reading(weight, directed, signed, bipartite, threads, follows=follows, layering=layering)
    network = layered_network(graph, how, "use_direction" in options)

    source = Source.of(graph, how, network)

    positional = len(network.nodes)  # rows without names are of the graph's own nodes
    fold_case = options.pop("fold_case", False)
    if "tags" in options:
        network, options["tags"] = with_tags(network, options["tags"], fold_case)
    if "features" in options:
        network, options["features"] = with_features(network, options["features"], positional)
        if "tags" in options:
            options["tags"] = options["tags"].padded(len(network.nodes))
    start_labels: Names = ()
    for name in options:
        if method.options[name].type == "labels":
            start = matched(options[name], network.nodes, name, partial=True)
            options[name], start_labels = start.strongest().astype(np.uint32), start.labels
    if "node_sizes" in options:
        options["node_sizes"] = sizes_of(options["node_sizes"], network.nodes)
    if "signed" in method.options:
        options |= implied_objective(network, options)
    request = Request(method, network, options, how.threads, start_labels, source)
    _note_what_is_unused(request)
    return request


def implied_objective(network: Network, options: dict[str, Any]) -> dict[str, bool]:
    """What the graph itself says. Its two sides yield to options that they would clash with."""
    fits = options.get("objective") == "cpm" or not network.signed
    two_mode = network.sides is not None and fits and not options.get("use_direction")
    return {name: True for name, on in (("signed", network.signed), ("bipartite", two_mode)) if on}


def _note_what_is_unused(request: Request) -> None:
    method, graph = request.method, request.network.core
    if "use_direction" in request.options and not graph.directed:
        note("the graph is undirected, so use_direction changes nothing; directed=True reads arcs")
    if graph.directed and not request.uses_direction:
        unless = " unless use_direction=True" if "use_direction" in method.options else ""
        note(f"the graph is directed, and {method.name} uses its undirected form{unless}")
    counts_sizes = request.options.keys() & {"max_size", "min_size", "split_above"}
    if (
        "node_sizes" in request.options
        and not counts_sizes
        and request.options.get("objective") != "cpm"
    ):
        note("node_sizes changes nothing here: sizes count only under cpm, and for limits on size")
    if graph.weighted and method.weights in _WEIGHT_NOTES:
        note(f"{method.name}: {_WEIGHT_NOTES[method.weights]}")
