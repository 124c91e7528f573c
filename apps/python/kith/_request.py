"""Turns a caller's graph and options into what the workflow takes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._graph import Graph
from ._inputs.beside import with_all
from ._layering import layer_objective, layered_network, layering_of
from ._listing import matched, sizes_of
from ._network import Network, Reading
from ._notes import in_own_words, pass_on
from ._report import Source
from ._running import Progress
from ._table import Method, checked_options
from ._types import GraphLike, Ids, Names, Phrase, Weight


class Outcome(NamedTuple):
    """See apps/workflow/workflow.hpp."""

    cover: _core.Cover
    details: dict[str, Any]
    numbers: Ids
    columns: list[str]
    inherited: list[int]
    label_names: list[str]
    notes: list[Phrase]
    found_by: dict[str, Any]


@dataclass(frozen=True)
class Request:
    network: Network
    input: _core.Input
    core: _core.Request
    start_labels: Names
    source: Source

    def run(
        self, progress: Callable[[Progress], object] | None, earlier: _core.History | None = None
    ) -> Outcome:
        job = self.network.job()
        asked = self.input, self.core, earlier, job.stop, job.reporter(progress)
        return Outcome(*job.run(_core.run, *asked))


def prepared(
    method: Method,
    graph: GraphLike,
    given: dict[str, Any],
    weight: Weight,
    directed: bool | None,
    seed: int,
    threads: int,
    *,
    by_size: bool = False,
    of_layers: dict[str, Any] | None = None,
    node_table: Any = None,
) -> Request:
    """It says what the method will not use."""
    graph, layering = layering_of(graph, of_layers or {})
    options = checked_options(method, given)
    fold_case = options.pop("fold_case", False)
    follows = "tags" in method.options and method.options["tags"].required
    if follows and isinstance(graph, Graph) and graph.tags is not None:
        options.setdefault("tags", graph.tags)
    with in_own_words():
        signed = _core.check(
            method.name, [*options], bool(layering), bool(layering and layering.sliced)
        )
    bipartite = "bipartite" in options
    how = Reading(weight, directed, signed, bipartite, threads, follows=follows, layering=layering)
    network = layered_network(graph, how, "use_direction" in options)
    source = Source.of(graph, how, network)

    beside = options.get("tags"), options.get("features")
    network, tags, features = with_all(network, graph, node_table, *beside, fold_case)
    options |= {
        name: held for name, held in [("tags", tags), ("features", features)] if held is not None
    }
    source = source if node_table is None else replace(source, attributes=network.attributes)
    start_labels: Names = ()
    for name in options:
        if method.options[name].type == "labels":
            start = matched(options[name], network.nodes, name, partial=True)
            options[name], start_labels = start.strongest().astype(np.uint32), start.labels
    if "node_sizes" in options:
        options["node_sizes"] = sizes_of(options["node_sizes"], network.nodes)
    layers = layer_objective(network, of_layers or {})
    core = _core.Request(method.name, options, seed, by_size, layers)
    request = Request(network, network.input(how), core, start_labels, source)
    pass_on(core.prepare(request.input))
    return request
