"""The one community around some nodes."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from . import _arguments, _core
from ._graph import Graph, network_of
from ._network import Network, Reading
from ._notes import note, pass_on
from ._types import GraphLike, Weight


class LocalCommunity(NamedTuple):
    """What kith.around finds.

    Attributes:
        members: The nodes' names, with the seeds among them.
        conductance: The share of the members' weight that leaves the community.
        fitness: `inner / volume ** alpha`, where inner counts each edge inside twice.
        visited: The number of nodes whose neighbours were read.
    """

    members: set[Any]
    conductance: float
    fitness: float
    visited: int


@dataclass(frozen=True)
class _Searchable:
    network: Network  # undirected
    places: dict[Any, int]

    def place_of(self, seed: Any) -> int:
        if seed in self.places:
            return self.places[seed]
        by_text = {str(name).lower(): name for name in self.places}
        near = [repr(by_text[text]) for text in get_close_matches(str(seed).lower(), by_text)]
        hint = f"; did you mean {' or '.join(near)}?" if near else ""
        raise ValueError(f"there is no node {seed!r}{hint}")


_PREPARED: WeakKeyDictionary[Graph, _Searchable] = WeakKeyDictionary()


def _searchable(graph: GraphLike, how: Reading) -> _Searchable:
    """A kith.Graph is prepared once, so that later queries make no pass over it."""
    lasting = isinstance(graph, Graph) and how.usual_weight and how.directed is None
    if lasting and graph in _PREPARED:
        return _PREPARED[graph]
    network = network_of(graph, how)
    if network.core.directed:
        note("the graph is directed, and around uses its undirected form")
        network = network_of(network, Reading(directed=False))
    prepared = _Searchable(network, {name: place for place, name in enumerate(network.nodes)})
    if lasting:
        _PREPARED[graph] = prepared
    return prepared


def around(
    graph: GraphLike,
    seeds: Hashable | Iterable[Any],
    *,
    alpha: float = 1.0,
    max_size: int | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
) -> LocalCommunity:
    """The one community around some nodes, found without a look at the rest of the graph.

    Args:
        graph: For many queries, pass a kith.Graph. A query then takes a time that does not depend
            on the graph's size, and several threads may share it.
        seeds: A node, or a list of nodes.
        alpha: More gives a smaller community.
        max_size: The community has no more nodes.
        weight, directed: As for kith.detect.
    """
    prepared = _searchable(graph, Reading(weight, directed))
    network, job = prepared.network, prepared.network.job()
    one = isinstance(seeds, str | bytes) or (isinstance(seeds, tuple) and seeds in prepared.places)
    names = seeds if isinstance(seeds, Iterable) and not one else [seeds]
    places = list(map(prepared.place_of, names))
    most = None if max_size is None else _arguments.count("max_size", max_size)
    settings = places, _arguments.number("alpha", alpha), most, job.stop
    members, conductance, fitness, visited, connected, notes = job.run(
        _core.around, network.core, *settings
    )
    pass_on(notes)
    if not connected:
        note("the seeds lie far apart or in different components, so their community is in pieces")
    return LocalCommunity({network.nodes[v] for v in members}, conductance, fitness, visited)


community_around = around
"""kith.around, by the name that it has in C++."""
