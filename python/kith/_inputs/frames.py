"""pandas' tables: an edge a row, or a matrix with labelled rows and columns."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._network import Network, Reading
from .._notes import counted, note
from .edges import from_edges
from .matrices import from_dense
from .names import distinct, places_among, two_sided
from .tables import from_columns

_INDEX_TITLES = ("Unnamed: 0", "index", "")  # as read_csv and reset_index head an old index


def from_frame(frame: Any, how: Reading) -> Network:
    titles = list(frame.columns)
    has_index = len(titles) > 2 and titles[0] in _INDEX_TITLES
    if has_index and titles[0] not in (how.source, how.target):
        note(f"the column {titles[0]!r} is taken for the table's index")
        frame = frame.iloc[:, 1:].set_axis(frame.iloc[:, 0].tolist())
    if len(frame) == 0 or how.source is not None or how.target is not None:
        return _from_edge_rows(frame, how)
    if _is_adjacency_table(frame):
        places = places_among(distinct(map(str, frame.columns)), map(str, frame.index))
        matrix = frame.to_numpy()[:, places]
        if not how.bipartite or np.array_equal(matrix, matrix.T):
            return from_dense(matrix, replace(how, nodes=how.nodes or frame.index.tolist()))
    return (_from_two_modes if _is_cross_table(frame) else _from_edge_rows)(frame, how)


def _is_adjacency_table(frame: Any) -> bool:
    """Labels go by their text, since read_csv makes text of the columns' alone."""
    if len(frame) != len(frame.columns) or list(frame.columns) in ([0, 1], [0, 1, 2]):
        return False
    return sorted(map(str, frame.index)) == sorted(map(str, frame.columns))


def _is_cross_table(frame: Any) -> bool:
    """As crosstab and pivot make one, or with many numbers beside each row's name."""
    titles = list(frame.columns)
    if _column(titles, None, _core.source_keys) is not None:
        return False
    pivoted = frame.index.name is not None and frame.columns.name is not None
    wide = len(titles) > 3 and frame.index.dtype.kind == "O"
    return (pivoted or wide) and all(kind.kind in "biuf" for kind in frame.dtypes)


def _from_two_modes(frame: Any, how: Reading) -> Network:
    if not how.bipartite:
        raise ValueError(
            "the table is a matrix whose rows and columns have different names; bipartite=True "
            "makes them two kinds of node, and source= and target= read an edge a row"
        )
    how.refuse("a two-mode table", "nodes", "weight")
    cells = frame.to_numpy(np.float64, na_value=0)
    rows, columns = np.nonzero(cells)
    names, sides = two_sided(distinct(frame.index), distinct(frame.columns))
    weights = None if how.weight is None else cells[rows, columns]
    return replace(from_edges(names, rows, columns + len(frame), weights, how, None), sides=sides)


def _from_edge_rows(frame: Any, how: Reading) -> Network:
    titles = list(frame.columns)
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
    weights = None if weight is None else frame.iloc[:, weight].to_numpy(na_value=np.nan)
    return from_columns(_ends(frame.iloc[:, source]), _ends(frame.iloc[:, target]), weights, how)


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
