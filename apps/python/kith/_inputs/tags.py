"""Users' tags."""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

from .. import _core
from .._arguments import word, wrong_type
from .._network import Network
from .._types import is_a, is_path
from .attributes import Attributes, named_attributes, read_node_table
from .columns import Table, table_of, text_of
from .files import read_beside
from .names import is_missing
from .strangers import with_strangers


def with_tags(
    network: Network, tags: Any, graph: Any, fold_case: bool = False
) -> tuple[Network, _core.Tags]:
    """Users that the graph lacks join it. `graph` is what the network was made from."""
    tags = named_attributes(network, graph, tags) or tags
    if is_a(tags, "pandas", "Series") and tags.index.nlevels == 1:
        tags = _from_series(tags)
    elif (table := table_of(tags, with_index=True)) and not _names_tags(table):
        network, tags = read_node_table(network, tags)
    elif table or is_path(tags):
        read = read_beside(_core.read_tags, table or tags, network.nodes, "tags")
        tags = dict(zip(*read, strict=True))
    if isinstance(tags, Attributes):
        users = dict.fromkeys(chain.from_iterable(tags.values()))
        tags = {user: {name: held.get(user) for name, held in tags.items()} for user in users}
    if isinstance(tags, Mapping):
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


def _names_tags(table: Table) -> bool:
    return any(str(title).lower() in ("tag", "tags") for title in table.titles)


def _from_series(series: Any) -> dict[Any, list[str]]:
    """Of lists of tags, or of one attribute's values. A user may have several rows."""
    tags: dict[Any, list[str]] = {}
    for user, held in series.items():
        if not _is_list(held) and not is_missing(held):
            held = [text_of(held)] if series.name in (None, "tag", "tags") else {series.name: held}
        tags.setdefault(user, []).extend(_names(held))
    return tags


def _is_list(held: Any) -> bool:
    return isinstance(held, Iterable) and not isinstance(held, str | bytes)


def _names(held: Any) -> list[str]:
    if is_missing(held):
        return []
    if isinstance(held, Mapping):  # as the library's attribute_tags names them
        return [
            f"{name}={text_of(value)}"
            for name, values in held.items()
            for value in (values if _is_list(values) else [values])
            if not is_missing(value) and value != ""
        ]
    if not _is_list(held):
        raise wrong_type("a user's tags", "a list or set of strings", held)
    return [word("a tag", tag) for tag in held]
