"""Node attributes: from a node table, which the library matches, or from a graph object."""

import os
from dataclasses import replace
from typing import Any

from .. import _core
from .._arguments import wrong_type
from .._network import Network
from .._types import is_a, is_path
from .columns import table_of
from .files import by_node, read_beside
from .names import is_missing
from .strangers import with_strangers


class Attributes(dict[str, dict[Any, Any]]):
    """Those that are to serve as tags or features, each as a mapping from node to value."""


def read_node_table(network: Network, given: Any) -> tuple[Network, Attributes]:
    """Nodes that the graph lacks join it."""
    given = given.to_frame() if is_a(given, "pandas", "Series") else given
    source = given if is_path(given) else table_of(given, with_index=True)
    if source is None:
        raise wrong_type("node_table", "a data frame or a path", given)
    names, columns = read_beside(_core.read_node_table, source, network.nodes, "node_table")
    return with_strangers(network, names, "node table", "node"), Attributes(by_node(columns, names))


def with_node_table(network: Network, given: Any) -> Network:
    if given is None:
        return network
    network, attributes = read_node_table(network, given)
    return replace(network, attributes=network.attributes | attributes)


def named_attributes(network: Network, graph: Any, given: Any) -> Attributes | None:
    """If `given` is an attribute's name, or a list of such. Another string is left as a path."""
    names = [given] if isinstance(given, str) else given
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        return None
    found = Attributes({name: _values(network, graph, name) for name in names})
    if all(found.values()):
        return found
    if isinstance(given, str) and not os.path.exists(given) and network.attributes:
        raise ValueError(
            f"{given!r} is no file, and none of the attributes {[*network.attributes]}"
        )
    if any(found.values()):
        raise ValueError(f"no node has the attribute {min(found, key=lambda n: len(found[n]))!r}")
    return None


def all_attributes(network: Network, graph: Any) -> Attributes:
    """Also those of a NetworkX or igraph graph."""
    keys: list[Any] = []
    if is_a(graph, "networkx", "Graph"):
        keys = list(dict.fromkeys(key for _, data in graph.nodes(data=True) for key in data))
    elif is_a(graph, "igraph", "Graph"):
        keys = [key for key in graph.vertex_attributes() if key != "name"]
    return Attributes(
        {str(key): _values(network, graph, key) for key in [*keys, *network.attributes]}
    )


def _values(network: Network, graph: Any, name: str) -> dict[Any, Any]:
    if name in network.attributes:
        return network.attributes[name]
    pairs: Any = ()
    if is_a(graph, "networkx", "Graph"):
        pairs = graph.nodes(data=name)
    elif is_a(graph, "igraph", "Graph") and name in graph.vertex_attributes():
        pairs = zip(network.nodes, graph.vs[name], strict=False)
    return {node: value for node, value in pairs if not is_missing(value)}
