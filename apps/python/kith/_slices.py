"""The communities of each slice of time."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._layering import copies_of
from ._listing import Listing, matched
from ._network import Network
from ._result import Result
from ._types import CommunitiesLike, Ids, is_a


class SliceEvent(NamedTuple):
    """What became of communities between a slice and the one before it.

    Attributes:
        kind: As in kith.Event.
        before: The labels in the earlier slice.
        after: Those in the later one.
        slice: The name of the later one.
    """

    kind: str
    before: list[int]
    after: list[int]
    slice: Any


class SlicedResult(Result):
    """Communities through time. Its `nodes` are the pairs (node, slice) that have edges.

    A label means one community in all slices, and `to_frame()` has a column `slice`.

    Attributes:
        slices: The slices' names, in order.
        graph_nodes: The graph's own nodes.
        events: A list of kith.SliceEvent.
    """

    def __init__(
        self, network: Network, cover: _core.Cover, facts: dict[str, Any], asked: dict[str, Any]
    ) -> None:
        assert network.layers is not None
        names = list(network.layer_names)
        events = [SliceEvent(kind, old, new, names[s]) for kind, old, new, s in facts["events"]]
        facts = facts | {"slices": names, "events": events}
        super().__init__("leiden", copies_of(network), cover, facts, asked=asked)
        self.graph_nodes = network.nodes
        self._node_of, counts = network.layers.copies()
        self._slice_of = np.repeat(np.arange(len(counts)), counts)

    @cached_property
    def by_slice(self) -> Ids:
        """The labels, with a row a slice and a column for each of `graph_nodes`; -1 if absent."""
        labels = np.full((len(self.slices), len(self.graph_nodes)), -1, np.int64)
        labels[self._slice_of, self._node_of] = self._strongest
        return labels

    def at(self, name: Any) -> dict[Any, int]:
        """The label of each node that has edges in the slice of this name."""
        if name not in self.slices:
            raise KeyError(f"there is no slice {name!r}; the first are {self.slices[:5]}")
        rows = np.flatnonzero(self._slice_of == self.slices.index(name)).tolist()
        return {self.nodes[row][0]: int(self._strongest[row]) for row in rows}

    def to_frame(self) -> Any:
        """A pandas table with the columns `node`, `community` and `slice`."""
        frame = super().to_frame()
        frame["node"] = [node for node, _ in self.nodes]
        frame.insert(2, "slice", [name for _, name in self.nodes])
        return frame


def in_slices(communities: CommunitiesLike, network: Network) -> Listing:
    """Over the pairs (node, slice). Communities that name no slices hold in all of them."""
    assert network.layers is not None
    given: Any = communities
    if is_a(given, "pandas", "DataFrame") and "slice" in given:
        given = given.assign(node=list(zip(given["node"], given["slice"], strict=True)))
    elif not isinstance(given, SlicedResult):
        of_nodes = matched(given, network.nodes, "communities").strongest()
        given = [None if label < 0 else label for label in of_nodes[network.layers.copies()[0]]]
    return matched(given, copies_of(network).nodes, "communities")
