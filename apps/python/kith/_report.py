"""The HTML page about a result."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any
from warnings import catch_warnings

import numpy as np

from . import _arguments, _core
from ._graph import Graph
from ._inputs.tags import with_tags
from ._layering import copies_of, layered_network
from ._listing import Listing, listing, matched
from ._network import Network, Reading
from ._notes import KithWarning
from ._scales import chosen_scale
from ._types import CommunitiesLike, FilePath, GraphLike, Names, TagsLike, is_path

if TYPE_CHECKING:
    from ._result import Result


@dataclass(frozen=True)
class Source:
    """Where a result's graph can be had again. It is the caller's own, so that no copy is kept."""

    graph: GraphLike
    how: Reading
    attributes: dict[str, dict[Any, str]] = field(default_factory=dict)  # with the node table's

    @staticmethod
    def of(graph: GraphLike, how: Reading, network: Network) -> "Source":
        return Source(network if isinstance(graph, Iterator) else graph, how)

    def read(self) -> Network:
        if isinstance(self.graph, Network):
            return self.graph
        with catch_warnings(action="ignore", category=KithWarning):  # the run gave these notes
            return layered_network(self.graph, self.how, False)


def _texts(values: Names) -> list[str]:
    return [_arguments.word("name", str(value)) for value in values]


def _labelled(given: Listing) -> tuple[_core.Cover, list[str]]:
    return given.cover(), _texts(given.labels)


def source_of(found: "Result", graph: GraphLike | None) -> Source:
    source = found._source
    if graph is not None:
        usual = Reading(signed=True, threads=_arguments.threads(0))
        source = Source(graph, usual) if source is None else replace(source, graph=graph)
    if source is None:
        raise ValueError("a result that was pickled has lost its graph; pass it as graph=")
    return source


def graph_of(found: "Result", source: Source) -> Network:
    """With the nodes that only tags or features named."""
    network = source.read()
    sliced = source.how.layering is not None and source.how.layering.sliced
    if not sliced and len(network.nodes) < len(found.nodes):
        network = network.with_more(found.nodes[len(network.nodes) :])
    if list((copies_of(network) if sliced else network).nodes) != list(found.nodes):
        raise ValueError("the graph's nodes are not those of the result; pass the graph as graph=")
    return replace(network, attributes=network.attributes | source.attributes)


def write_report(
    found: "Result",
    path: FilePath,
    graph: GraphLike | None,
    truth: CommunitiesLike | None,
    tags: TagsLike | None,
    title: str | None,
) -> None:
    source = source_of(found, graph)
    network = graph_of(found, source)
    tag_sets = None
    if tags is not None:
        tagged, tag_sets = with_tags(network, tags, source.graph)
        if len(tagged.nodes) != len(network.nodes):
            raise ValueError(f"tags names node {tagged.nodes[-1]!r}, which the result lacks")
    if title is None:
        title = Path(os.fsdecode(source.graph)).name if is_path(source.graph) else "the network"
    if truth is None and isinstance(source.graph, Graph):
        truth = source.graph.truth
    details: dict[str, Any] = found.details
    given = {
        "title": _arguments.word("title", title),
        "method": found.method,
        "notes": _texts(found.notes),
        "names": _texts(network.nodes),
        "slice_names": _texts(network.layer_names),
        "communities": _labelled(listing(found, "the result")),
        "levels": [level.astype(np.uint32) for level in details.get("levels", [])],
        "confidence": details.get("confidence"),
        "evidence": details.get("evidence"),
        "agreement": details.get("agreement", chosen_scale(details).get("agreement")),
        "distinct": details.get("distinct"),
        "tags": tag_sets,
        "core_tags": details.get("core_tags", []),
        "truth": None if truth is None else _labelled(matched(truth, network.nodes, "truth", True)),
    }
    page = network.job().run(_core.report, network.input(source.how), given)
    target = Path(os.fsdecode(path))
    with TemporaryDirectory(prefix=".kith-", dir=target.parent) as folder:  # whole or not at all
        with Path(folder, "page").open("wb") as file:
            file.write(page)
            file.flush()
            os.fsync(file.fileno())
        Path(folder, "page").replace(target)
