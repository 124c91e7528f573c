"""Users' tags."""

from collections.abc import Iterable, Mapping
from typing import Any

from .. import _core
from .._arguments import word, wrong_type
from .._network import Network
from .._types import is_a, is_path
from .files import read_tags
from .names import is_missing
from .strangers import with_strangers


def with_tags(network: Network, tags: Any, fold_case: bool = False) -> tuple[Network, _core.Tags]:
    """Users that the graph lacks join it."""
    if is_path(tags):
        tags = read_tags(tags, network.nodes)
    elif isinstance(tags, Mapping) or is_a(tags, "pandas", "Series"):
        tags = dict(tags.items())
    elif isinstance(tags, Iterable):
        lists = list(tags)
        if len(lists) != len(network.nodes):
            raise ValueError(f"there are {len(lists)} lists of tags for {len(network.nodes)} nodes")
        tags = dict(zip(network.nodes, lists, strict=True))
    else:
        raise wrong_type("tags", "a mapping from users to their tags, a list or a path", tags)
    network = with_strangers(network, tags, "tags", "user")
    lists = [_names(tags.get(node)) for node in network.nodes]
    if fold_case:
        lists = [list(map(_core.fold_case, names)) for names in lists]
    return network, _core.Tags(lists)


def _names(held: Any) -> list[str]:
    if is_missing(held):
        return []
    if isinstance(held, str | bytes) or not isinstance(held, Iterable):
        raise wrong_type("a user's tags", "a list or set of strings", held)
    return [word("a tag", tag) for tag in held]
