"""Edges in columns without names: NumPy's arrays, and lists of tuples."""

from collections.abc import Iterable, Sized
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._network import Network, Reading
from .._notes import note
from .._types import Ids, Names
from .edges import from_edges
from .names import distinct, in_order, numbered, places_among, two_sided, without_floats


def from_array(array: NDArray[Any], how: Reading) -> Network:
    if array.shape == (0,):
        return from_rows([], how)
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        turned = "; pass its transpose" if array.ndim == 2 and len(array) in (2, 3) else ""
        raise ValueError(
            f"the array has shape {array.shape}, but must be a square matrix, or have a row "
            f"(source, target) or (source, target, weight) for each edge{turned}"
        )
    if array.dtype.kind not in "iufOUST":
        raise TypeError(f"an array of edges cannot be of type {array.dtype}")
    if np.array_equal(array, array.T) and not any(array.diagonal()):
        note(
            "an array of two or three columns is read as a row for each edge; if this one is an "
            "adjacency matrix, pass scipy.sparse.csr_array(it)"
        )
    return _from_unnamed_columns(list(array.T), how)


def from_rows(rows: Iterable[Any], how: Reading) -> Network:
    listed = list(rows)
    how.refuse("edges without named columns", "source", "target")
    for row in listed:
        if isinstance(row, str | bytes) or not isinstance(row, Sized):
            raise TypeError(f"an edge must be (source, target), perhaps with a weight, not {row!r}")
        if len(row) not in (2, 3) or len(row) != len(listed[0]):
            raise ValueError(f"all edges must have two items, or all three, but one is {row!r}")
    columns = list(zip(*listed, strict=True)) or [(), ()]
    if len(columns) == 3 and all(isinstance(data, dict) for data in columns[2]):  # NetworkX's
        weights = weights_in(columns[2])
        columns[2:] = [] if weights is None else [tuple(weights)]
    return _from_unnamed_columns([np.fromiter(column, object) for column in columns], how)


def weights_in(attributes: Iterable[Any]) -> NDArray[Any] | None:
    """Of NetworkX's dictionaries. An edge without a weight has 1."""
    held = [data if isinstance(data, dict) else {} for data in attributes]
    found = [
        next((w for key, w in data.items() if str(key).lower() == "weight"), None) for data in held
    ]
    if all(weight is None for weight in found):
        return None
    return np.fromiter((1 if weight is None else weight for weight in found), object)


def _from_unnamed_columns(columns: list[NDArray[Any]], how: Reading) -> Network:
    if not how.listed_weights:
        how.refuse("edges without named columns, whose weights come third", "weight")
    weighted = len(columns) == 3 and how.weight is not None
    return from_columns(columns[0], columns[1], columns[2] if weighted else None, how)


def from_columns(
    sources: NDArray[Any], targets: NDArray[Any], weights: Any, how: Reading, lone: Names = ()
) -> Network:
    """The `lone` nodes need have no edge."""
    sources, targets = without_floats(sources), without_floats(targets)
    if how.bipartite:
        how.refuse("a two-mode table", "nodes")
        (left, starts), (right, ends) = _by_text(sources), _by_text(targets)
        names, sides = two_sided(left, right)
        return replace(from_edges(names, starts, ends + len(left), weights, how, None), sides=sides)
    kind = None if sources.dtype.kind == targets.dtype.kind else object
    names, places = numbered(np.concatenate([sources, targets], dtype=kind))
    if how.nodes is not None or lone:
        listed = in_order({*names, *lone}) if how.nodes is None else distinct(how.nodes)
        moved = places_among(listed, names)
        if (moved < 0).any():
            stranger = names[int(moved.argmin())]
            raise ValueError(f"an edge has the node {stranger!r}, which nodes lacks")
        names, places = listed, moved[places]
    return from_edges(names, places[: len(sources)], places[len(sources) :], weights, how, None)


def _by_text(ends: NDArray[Any]) -> tuple[Names, Ids]:
    """The readers order each side of a two-mode network by its names' text."""
    names, places = numbered(ends)
    ordered = sorted(names, key=str)
    return ordered, places_among(ordered, names)[places]
