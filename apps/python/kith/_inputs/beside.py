"""All that a caller may give beside a graph, about its nodes."""

from typing import Any

from .. import _core
from .._network import Network
from .attributes import with_node_table
from .features import with_features
from .tags import with_tags


def with_all(
    network: Network, graph: Any, node_table: Any, tags: Any, features: Any, fold_case: bool = False
) -> tuple[Network, _core.Tags | None, _core.Features | None]:
    """Each may be None, and each may add nodes. `graph` is what the network was made from."""
    own = len(network.nodes)  # rows without names are of the graph's own nodes
    network = with_node_table(network, node_table)
    if tags is not None:
        network, tags = with_tags(network, tags, graph, fold_case)
    if features is not None:
        network, features = with_features(network, features, graph, own)
        tags = None if tags is None else tags.padded(len(network.nodes))
    return network, tags, features
