"""From numbered edges to a Network."""

from typing import Any

import numpy as np

from .. import _core
from .._arguments import numbers
from .._network import Network, Reading
from .._notes import counted, note
from .._running import Job
from .._types import Ids, Names


def note_merges(merged: _core.Merged, weighted: bool, where: str = "") -> None:
    if merged.both_directions:
        note(f"{where}every edge is listed in both directions, and counts once")
    elif merged.repeats:
        added = ", with the weights added" if weighted else ""
        note(f"{where}{counted(merged.repeats, 'repeated edge')} merged{added}")
    if merged.zero_weights:
        note(f"{where}{counted(merged.zero_weights, 'edge')} of weight 0 left out")


def from_edges(
    nodes: Names, sources: Ids, targets: Ids, weights: Any, how: Reading, stated: bool | None
) -> Network:
    """`stated` is whether the data is directed, and None for a table, which does not say."""
    if how.listed_weights:
        weights = how.weight
    if weights is not None:
        weights = numbers("weights", weights)
        if len(weights) != len(sources):
            raise ValueError(f"there are {len(weights)} weights for {len(sources)} edges")
    directed = how.directed
    if directed is None:
        directed = how.follows if stated is None else stated
    if directed and stated is False:
        back = sources != targets
        sources, targets = np.append(sources, targets[back]), np.append(targets, sources[back])
        weights = None if weights is None else np.append(weights, weights[back])
    ends = np.ascontiguousarray(sources), np.ascontiguousarray(targets)
    edges = _core.Edges(len(nodes), *ends, weights, how.signed)
    core, merged = Job(nodes).run(edges.as_list, directed, stated is None, how.threads)
    if directed or not stated:  # opposite arcs were asked to merge
        note_merges(merged, core.weighted)
    return Network(core, nodes, how.signed)
