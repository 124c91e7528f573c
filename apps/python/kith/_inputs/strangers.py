"""Nodes that tags or features name, but the graph lacks."""

from collections.abc import Collection
from typing import Any

from .._network import Network
from .._notes import counted, note
from .names import in_order


def with_strangers(network: Network, names: Collection[Any], table: str, noun: str) -> Network:
    """They join the graph, without links."""
    known = set(network.nodes)
    if not (new := in_order(name for name in names if name not in known)):
        return network
    if known and len(new) == len(names):
        raise ValueError(
            f"the {table} and the graph have no {noun} in common: the graph has names like "
            f"{network.nodes[0]!r}"
        )
    nodes = counted(len(new), noun)
    note(f"{nodes} that the graph lacks joined it, without links, such as {new[0]!r}")
    return network.with_more(new)
