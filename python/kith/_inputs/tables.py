"""Tables with an edge a row: NumPy's, pandas' and plain lists."""

import re
from collections.abc import Iterable, Sized
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._network import Network, Reading
from .._notes import note
from .._types import Ids, Names
from .edges import from_edges
from .matrices import from_dense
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
    for row in listed:
        if isinstance(row, str | bytes) or not isinstance(row, Sized):
            raise TypeError(f"an edge must be (source, target), perhaps with a weight, not {row!r}")
        if len(row) not in (2, 3) or len(row) != len(listed[0]):
            raise ValueError(f"all edges must have two items, or all three, but one is {row!r}")
    columns = list(zip(*listed, strict=True)) or [(), ()]
    return _from_unnamed_columns([np.fromiter(column, object) for column in columns], how)


def _from_unnamed_columns(columns: list[NDArray[Any]], how: Reading) -> Network:
    if not how.listed_weights:
        how.refuse("edges without named columns, whose weights come third", "weight")
    weighted = len(columns) == 3 and how.weight is not None
    return _from_columns(columns[0], columns[1], columns[2] if weighted else None, how)


def from_frame(frame: Any, how: Reading) -> Network:
    titles = list(frame.columns)
    if _is_matrix(frame) and how.source is None and how.target is None:
        return from_dense(frame.to_numpy(), replace(how, nodes=how.nodes or titles))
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
            note(f"the column {titles[others[0]]!r} is not used; weight= names one of weights")
    weights = None if weight is None else frame.iloc[:, weight].to_numpy(na_value=np.nan)
    return _from_columns(_ends(frame.iloc[:, source]), _ends(frame.iloc[:, target]), weights, how)


def _is_matrix(frame: Any) -> bool:
    unnamed_edges = list(frame.columns) in ([0, 1], [0, 1, 2])
    return len(frame) > 0 and not unnamed_edges and frame.index.equals(frame.columns)


def _column(titles: list[Any], given: Any, usual: list[str]) -> int | None:
    if given is None:
        keys = [re.sub(r"[\W_]", "", str(title).lower()) for title in titles]
        return next((keys.index(key) for key in usual if key in keys), None)
    if given not in titles:
        raise ValueError(f"there is no column {given!r}; the table has {titles}")
    return titles.index(given)


def _ends(column: Any) -> NDArray[Any]:
    if (missing := column.isna()).any():
        raise ValueError(f"row {missing.idxmax()!r} has no node in the column {column.name!r}")
    values: NDArray[Any] = column.to_numpy()
    return values if values.dtype.kind in "iufO" else np.fromiter(column, object)


def _from_columns(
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
