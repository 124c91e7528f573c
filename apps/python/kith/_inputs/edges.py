"""From numbered edges to a Network."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._arguments import numbers
from .._network import Network, Reading
from .._notes import pass_on
from .._running import Job
from .._types import Ids, Names
from .layers import in_layers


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
    layer_of: NDArray[np.uint32] | None = None
    layer_names: Names = ()
    if how.layering:
        copied, layer_of, layer_names = in_layers(how)
        sources, targets = sources[copied], targets[copied]
        weights = None if weights is None else weights[copied]
    directed = how.directed
    if directed is None:
        directed = how.follows if stated is None else stated
    if directed and stated is False:
        back = sources != targets
        sources, targets = np.append(sources, targets[back]), np.append(targets, sources[back])
        weights = None if weights is None else np.append(weights, weights[back])
        layer_of = None if layer_of is None else np.append(layer_of, layer_of[back])
    ends = np.ascontiguousarray(sources), np.ascontiguousarray(targets)
    edges = _core.Edges(len(nodes), *ends, weights, how.signed)
    layers = None
    if how.layering and layer_of is not None:
        form = directed, stated is None, how.layering.sliced and how.weight is not None
        layers, merged = Job(nodes).run(
            edges.as_layers, layer_of, len(layer_names), *form, how.threads
        )
        core = layers.outline()
    else:
        core, merged = Job(nodes).run(edges.as_list, directed, stated is None, how.threads)
    if directed or not stated:  # opposite arcs were asked to merge
        pass_on(merged.notes(core.weighted))
    return Network(core, nodes, how.signed, layers=layers, layer_names=layer_names)
