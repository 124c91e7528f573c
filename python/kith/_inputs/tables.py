"""Tables with an edge a row: NumPy's, and lists of tuples or records."""

from collections.abc import Iterable, Mapping, Sized
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._network import Network, Reading
from .._notes import note
from .._types import Ids, Names
from .columns import chosen_columns, is_index_title
from .edges import from_edges
from .names import distinct, numbered, places_among, two_sided, without_floats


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
    if listed and (titles := _field_names(listed[0])):
        return _from_records(listed, titles, how)
    how.refuse("edges without named columns", "source", "target")
    for row in listed:
        if isinstance(row, str | bytes) or not isinstance(row, Sized):
            raise TypeError(f"an edge must be (source, target), perhaps with a weight, not {row!r}")
        if len(row) not in (2, 3) or len(row) != len(listed[0]):
            raise ValueError(f"all edges must have two items, or all three, but one is {row!r}")
    columns = list(zip(*listed, strict=True)) or [(), ()]
    if len(columns) == 3 and all(isinstance(data, dict) for data in columns[2]):  # NetworkX's
        weights = tuple(data.get("weight", 1) for data in columns[2])
        columns[2:] = [weights] * any("weight" in data for data in columns[2])
    return _from_unnamed_columns([np.fromiter(column, object) for column in columns], how)


def _field_names(row: Any) -> list[Any]:
    """Of a mapping, a named tuple or a row of a structured array."""
    if isinstance(row, Mapping):
        return list(row)
    return list(
        (row.dtype.names if isinstance(row, np.void) else getattr(row, "_fields", ())) or ()
    )


def _from_records(rows: list[Any], titles: list[Any], how: Reading) -> Network:
    while len(titles) > 2 and is_index_title(titles[0], how):
        note(f"the column {titles.pop(0)!r} is taken for the table's index")

    def column(place: int) -> NDArray[Any]:
        title = titles[place]
        try:
            cells = [getattr(row, title) if isinstance(row, tuple) else row[title] for row in rows]
        except (AttributeError, LookupError, TypeError):
            raise ValueError(f"the first edge has the field {title!r}, but not all do") from None
        return np.fromiter((c.item() if isinstance(c, np.generic) else c for c in cells), object)

    source, target, weight = chosen_columns(titles, how)
    return from_columns(
        column(source), column(target), None if weight is None else column(weight), how
    )


def _from_unnamed_columns(columns: list[NDArray[Any]], how: Reading) -> Network:
    if not how.listed_weights:
        how.refuse("edges without named columns, whose weights come third", "weight")
    weighted = len(columns) == 3 and how.weight is not None
    return from_columns(columns[0], columns[1], columns[2] if weighted else None, how)


def from_columns(
    sources: NDArray[Any], targets: NDArray[Any], weights: Any, how: Reading
) -> Network:
    sources, targets = without_floats(sources), without_floats(targets)
    if how.bipartite:
        how.refuse("a two-mode table", "nodes")
        (left, starts), (right, ends) = _by_text(sources), _by_text(targets)
        names, sides = two_sided(left, right)
        return replace(from_edges(names, starts, ends + len(left), weights, how, None), sides=sides)
    kind = None if sources.dtype.kind == targets.dtype.kind else object
    names, places = numbered(np.concatenate([sources, targets], dtype=kind))
    if how.nodes is not None:
        listed = distinct(how.nodes)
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
