"""Which of a table's named columns hold an edge's ends and its weight."""

import re
from collections.abc import Iterable
from typing import Any

from .. import _core
from .._network import Reading
from .._notes import counted, note

# As read_csv, reset_index, itertuples and to_records head an old index.
_INDEX_TITLE = re.compile(r"Unnamed: 0(\.[0-9]+)*|level_0|[Ii]ndex|")


def is_index_title(title: object, how: Reading) -> bool:
    asked_for = title in (how.source, how.target)
    return isinstance(title, str) and not asked_for and _INDEX_TITLE.fullmatch(title) is not None


def names_a_source(titles: Iterable[Any]) -> bool:
    return _column(list(titles), None, _core.source_keys) is not None


def chosen_columns(titles: list[Any], how: Reading) -> tuple[int, int, int | None]:
    """The places of the source, the target and any weight."""
    source = _column(titles, how.source, _core.source_keys)
    target = _column(titles, how.target, _core.target_keys)
    weight = None
    if how.weight is not None and not how.listed_weights:
        weight = _column(titles, None if how.usual_weight else how.weight, _core.weight_keys)
    others = [place for place in range(len(titles)) if place not in (source, target, weight)]
    if len(others) < [source, target].count(None):
        raise ValueError(f"a table of edges needs sources and targets, but has only {titles}")
    source = others.pop(0) if source is None else source
    target = others.pop(0) if target is None else target
    if weight is None and how.usual_weight and others:
        if titles == [0, 1, 2]:
            weight = others[0]
        else:
            more = f", nor are {counted(len(others) - 1, 'more', 'more')}" * (len(others) > 1)
            note(f"the column {titles[others[0]]!r} is not used{more}; weight= chooses the weights")
    return source, target, weight


def _column(titles: list[Any], given: Any, usual: list[str]) -> int | None:
    if given is None:
        keys = [re.sub(r"[\W_]", "", str(title).lower()) for title in titles]
        return next((keys.index(key) for key in usual if key in keys), None)
    if given not in titles:
        raise ValueError(f"there is no column {given!r}; the table has {titles}")
    return titles.index(given)
