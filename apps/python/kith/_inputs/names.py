"""Numbers the nodes of a list of edges as the readers do, so that the answers are the same."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._notes import note
from .._types import Ids, Names

_INTEGER = re.compile(r"[+-]?[0-9]{1,4000}")


def distinct(nodes: Iterable[Any]) -> Names:
    """The nodes that a caller has listed."""
    if isinstance(nodes, range):
        return nodes
    if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
        raise TypeError(f"nodes must list the names, such as range(n), not be {nodes!r}")
    names = nodes.tolist() if hasattr(nodes, "tolist") else list(nodes)
    if len(set(names)) != len(names):
        raise ValueError(f"node {Counter(names).most_common(1)[0][0]!r} is listed twice")
    return names


def in_order(names: Iterable[Any]) -> list[Any]:
    """By value if all are integers, and otherwise by their text."""
    listed = list(names)
    if all(_INTEGER.fullmatch(str(name)) for name in listed):
        return sorted(listed, key=lambda name: (int(str(name)), str(name)))
    return sorted(listed, key=str)


def places_among(known: Names, wanted: Iterable[Any]) -> Ids:
    """The place of each wanted name, or -1."""
    if type(known) is type(wanted) and known == wanted:
        return np.arange(len(known), dtype=np.int64)
    place = dict(zip(known, range(len(known)), strict=True))
    return np.fromiter((place.get(name, -1) for name in wanted), np.int64)


def by_first_appearance(values: Iterable[Any]) -> tuple[list[Any], Ids]:
    """The distinct values, and the place of each value among them."""
    place: dict[Any, int] = {}
    places = np.fromiter((place.setdefault(value, len(place)) for value in values), np.int64)
    return [v.item() if isinstance(v, np.number | np.str_) else v for v in place], places


def is_missing(name: object) -> bool:
    if isinstance(name, float | np.floating):
        return bool(np.isnan(name))
    return name is None or type(name).__name__ in ("NAType", "NaTType")  # pandas' own


def numbered(ends: NDArray[Any]) -> tuple[Names, Ids]:
    """The distinct names in order, and each end's place among them."""
    if ends.dtype.kind in "iu":
        return _numbered_integers(ends)
    listed = ends.tolist()
    try:
        names = in_order(dict.fromkeys(listed))
    except TypeError as cause:
        raise TypeError(f"a node's name must be hashable: {cause}") from None
    if any(map(is_missing, names)):
        raise ValueError("an edge lacks one of its nodes, and has None or NaN in its place")
    for one, other in pairwise(names):
        if str(one) == str(other):
            note(f"names such as {one!r} and {other!r} look alike, but are different nodes")
            break
    return names, places_among(names, iter(listed))


def without_floats(ends: NDArray[Any]) -> NDArray[Any]:
    """Beside a column of weights, NumPy makes floats of the ids."""
    if ends.dtype.kind != "f":
        return ends
    exact = (np.abs(ends) <= 2.0 ** (np.finfo(ends.dtype).nmant + 1)) & (ends == np.floor(ends))
    if not exact.all():
        raise ValueError(
            f"an edge has the node {ends[~exact][0]}, but a float names a node only if it is "
            "whole, and small enough to be exact"
        )
    return ends.astype(np.int64)


def _numbered_integers(ends: NDArray[Any]) -> tuple[Names, Ids]:
    if len(ends) == 0 or ends.min() < 0 or int(ends.max()) > 4 * len(ends):
        names, places = np.unique(ends, return_inverse=True)
        return names.tolist(), places.astype(np.int64, copy=False)
    present = np.zeros(int(ends.max()) + 1, np.bool_)
    present[ends] = True
    if present.all():
        return range(len(present)), ends.astype(np.int64, copy=False)
    return np.flatnonzero(present).tolist(), (np.cumsum(present, dtype=np.int64) - 1)[ends]


def two_sided(left: Names, right: Names) -> tuple[Names, NDArray[np.bool_]]:
    """The names of both sides, and which are on the right. Shared names need their sides."""
    sides = np.arange(len(left) + len(right)) >= len(left)
    if set(left).isdisjoint(right):
        return [*left, *right], sides
    return [("left", name) for name in left] + [("right", name) for name in right], sides


def with_sides(names: Names, sides: NDArray[np.bool_]) -> Names:
    """Every name as two_sided gives a shared one."""
    words = np.where(sides, "right", "left").tolist()
    pairs = list(zip(words, names, strict=True))
    has_them = all(isinstance(name, tuple) and name[:1] == (word,) for word, name in pairs)
    return names if has_them else pairs
