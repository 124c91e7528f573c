"""Follows a graph edit by edit."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from threading import Lock
from typing import Any, Literal, NamedTuple

import numpy as np

from . import _arguments, _core
from ._graph import network_of
from ._network import Network, Reading
from ._node_texts import NodeTexts
from ._notes import counted, in_own_words
from ._report import Source
from ._result import Result
from ._types import FilePath, GraphLike, Weight, is_a
from ._update import Event


class Move(NamedTuple):
    """A node that has another label than at the commit before.

    Attributes:
        node: Its name.
        before: None for a new node.
        after: None for one that was removed.
    """

    node: Any
    before: int | None
    after: int | None


class Changes(NamedTuple):
    """All that a commit changed.

    Attributes:
        moves: A list of kith.Move, which is enough to keep a copy of the labels up to date.
        events: A list of kith.Event.
    """

    moves: list[Move]
    events: list[Event]


def _rows(edges: Any) -> Iterator[tuple[Any, ...]]:
    for edge in edges.itertuples(index=False) if is_a(edges, "pandas", "DataFrame") else edges:
        if isinstance(edge, str | bytes) or not hasattr(edge, "__len__") or len(edge) not in (2, 3):
            raise TypeError(
                f"an edge must be (source, target) or (source, target, weight): {edge!r}"
            )
        yield tuple(edge)


def _listed(nodes: Iterable[Any]) -> Iterable[Any]:
    if isinstance(nodes, str | bytes):
        raise _arguments.wrong_type("nodes", "a list of nodes", nodes)
    return nodes


class Tracker:
    """Owns a graph, and keeps its communities up to date at the cost of each change.

    Edits change the graph at once, and the communities at the next commit. A label is never used
    for another community. An edit that raises an error leaves the tracker as it was.

    Args:
        graph: What it starts with, if anything: a kith.Graph, or whatever makes one.

    The other arguments are kith.leiden's.
    """

    def __init__(
        self,
        graph: GraphLike = (),
        *,
        resolution: float = 1.0,
        objective: Literal["modularity", "cpm"] = "modularity",
        signed: bool = False,
        bipartite: bool = False,
        use_direction: bool = False,
        max_size: int | None = None,
        min_size: int | None = None,
        split_above: int | None = None,
        weight: Weight = "weight",
        directed: bool | None = None,
        seed: int = 0,
        threads: int = 0,
    ) -> None:
        graph = () if graph is None else graph
        use_direction = _arguments.flag("use_direction", use_direction)
        how = Reading(weight, directed, signed, bipartite, threads, follows=use_direction)
        network = network_of(graph, how)
        sizes = {"max_size": max_size, "min_size": min_size, "split_above": split_above}
        options: dict[str, Any] = {
            name: None if size is None else _arguments.count(name, size, least=1)
            for name, size in sizes.items()
        }
        options |= {
            "resolution": _arguments.number("resolution", resolution),
            "objective": _arguments.word("objective", objective),
            "signed": network.signed,
            "bipartite": how.bipartite,
            "use_direction": use_direction,
            "seed": _arguments.seed(seed),
            "threads": how.threads,
        }
        self._texts, self._lock = NodeTexts(), Lock()
        keys = [self._texts.text(node, keep=True) for node in network.nodes]
        job = network.job()
        self._core = job.run(_core.Tracker.start, network.core, keys, options, job.stop)

    @contextmanager
    def _turn(self) -> Iterator[_core.Tracker]:
        """One thread at a time has the tracker."""
        try:
            with self._lock, in_own_words():
                yield self._core
        except ValueError as error:
            error.args = (self._texts.in_words(str(error)),)
            raise

    def add_nodes(self, nodes: Iterable[Any]) -> None:
        """Adds those that are not there, without edges."""
        keys = [self._texts.text(node, keep=True) for node in _listed(nodes)]
        with self._turn() as core:
            for key in keys:
                core.add_node(key)

    def add_edges(self, edges: Iterable[Any]) -> None:
        """Adds each (source, target) or (source, target, weight), and any new nodes.

        A weight adds to that of an edge that is there. Without one, such an edge stays as it is.
        """
        text = self._texts.text
        rows = [
            (
                text(a, keep=True),
                text(b, keep=True),
                _arguments.number("weight", w[0]) if w else None,
            )
            for a, b, *w in _rows(edges)
        ]
        with self._turn() as core:
            core.add_edges(rows)

    def remove_edges(self, edges: Iterable[Any]) -> None:
        """Removes each (source, target), or none of them if one is not there. Their ends stay."""
        rows = [(self._texts.text(a), self._texts.text(b)) for a, b, *_ in _rows(edges)]
        with self._turn() as core:
            core.remove_edges(rows)

    def remove_nodes(self, nodes: Iterable[Any]) -> None:
        """Removes each with its edges, or none of them if one is not there."""
        keys = [self._texts.text(node) for node in _listed(nodes)]
        with self._turn() as core:
            core.remove_nodes(keys)

    def commit(self) -> Changes:
        """Brings the communities up to date with the edits."""
        with self._turn() as core:
            moves, events = core.commit()
        return Changes(
            [Move(self._texts.node(key), *labels) for key, *labels in moves],
            [Event(*event) for event in events],
        )

    def community_of(self, node: Any) -> int:
        """The node's label at the last commit. Raises ValueError if it was not there then."""
        return self.communities_of(node)[-1]

    def communities_of(self, node: Any) -> list[int]:
        """Under `split_above`, the labels of all that hold the node, from the largest down."""
        with self._turn() as core:
            return core.communities_of(self._texts.text(node))

    def result(self) -> Result:
        """All communities under their labels, and the `levels`. Edits must be committed first."""
        with self._turn() as core:
            parts = core.snapshot()
        sides = np.array(parts["sides"], np.bool_) if parts["sides"] else None
        nodes = [self._texts.node(key) for key in parts["keys"]]
        network = Network(parts["graph"], nodes, parts["signed"], sides)
        facts = {name: parts[name] for name in ("modularity", "levels")}
        facts |= {"iterations": 1, "converged": True}
        found = Result("tracker", network, parts["cover"], facts, parts["labels"])
        found._source = Source(network, Reading())
        return found

    def save(self, path: FilePath) -> None:
        """Writes all of the tracker, with any edits that are not committed.

        The nodes must be strings, numbers or tuples of those. For other nodes, use pickle.
        """
        if self._texts.objects:
            raise TypeError(f"save cannot write the node {self._texts.objects[0]!r}; pickle can")
        with self._turn() as core:
            core.save(os.fsencode(path))

    @classmethod
    def load(cls, path: FilePath, *, threads: int = 0) -> "Tracker":
        """A tracker that goes on exactly as the saved one would have."""
        loaded = cls.__new__(cls)
        loaded._texts, loaded._lock = NodeTexts(), Lock()
        with in_own_words():
            loaded._core = _core.Tracker.load(os.fsencode(path), _arguments.threads(threads))
        return loaded

    def __getstate__(self) -> tuple[bytes, list[Any]]:
        with self._turn() as core:
            return core.to_bytes(), self._texts.objects

    def __setstate__(self, state: tuple[bytes, list[Any]]) -> None:
        self._core = _core.Tracker.from_bytes(state[0])
        self._texts, self._lock = NodeTexts(), Lock()
        for node in state[1]:
            self._texts.text(node, keep=True)

    def __contains__(self, node: object) -> bool:
        with self._turn() as core:
            return core.contains(self._texts.text(node))

    def __repr__(self) -> str:
        with self._turn() as core:
            return f"<kith.Tracker of {counted(core.node_count(), 'node')}>"
