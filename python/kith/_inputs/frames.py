"""pandas' tables: an edge a row, or a matrix with labelled rows and columns."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._network import Network, Reading
from .._notes import note
from .columns import chosen_columns, is_index_title, names_a_source
from .edges import from_edges
from .matrices import from_dense
from .names import distinct, places_among, two_sided
from .tables import from_columns


def from_frame(frame: Any, how: Reading) -> Network:
    while len(frame.columns) > 2 and is_index_title(frame.columns[0], how):
        note(f"the column {frame.columns[0]!r} is taken for the table's index")
        frame = _indexed_by_first(frame)
    if len(frame) == 0 or how.source is not None or how.target is not None:
        return _from_edge_rows(frame, how)
    if _starts_with_row_names(frame):
        frame = _indexed_by_first(frame)
    if (square := _as_adjacency(frame)) is not None:
        matrix = _cells(square)
        if not how.bipartite or np.array_equal(matrix, matrix.T, equal_nan=True):
            return _from_adjacency(matrix, square.index.tolist(), how)
    return (_from_two_modes if _is_cross_table(frame, how) else _from_edge_rows)(frame, how)


def _indexed_by_first(frame: Any) -> Any:
    return frame.iloc[:, 1:].set_axis(frame.iloc[:, 0].tolist())


def _is_numeric(frame: Any) -> bool:
    return all(kind.kind in "biuf" for kind in frame.dtypes)


def _is_wide(frame: Any) -> bool:
    """Whether it has more columns than an edge has parts, all of numbers and none a source."""
    return len(frame.columns) > 3 and _is_numeric(frame) and not names_a_source(frame.columns)


def _cells(frame: Any) -> NDArray[np.float64]:
    cells: NDArray[np.float64] = frame.astype(np.float64).to_numpy(copy=True)
    return cells


def _same_labels(rows: Any, columns: Any) -> bool:
    """Labels go by their text, since read_csv makes text of the columns' alone."""
    return len(rows) == len(columns) and sorted(map(str, rows)) == sorted(map(str, columns))


def _starts_with_row_names(frame: Any) -> bool:
    """As read_csv leaves a matrix, without index_col."""
    if len(frame.columns) < 3 or names_a_source(frame.columns):
        return False
    first, rest = frame.iloc[:, 0], frame.iloc[:, 1:]
    if list(frame.columns) != [0, 1, 2] and _same_labels(first, rest.columns):
        return _is_numeric(rest)
    return first.dtype.kind == "O" and _is_wide(rest) and bool(first.is_unique)


def _as_adjacency(frame: Any) -> Any:
    """The table with its nodes as both index and columns, or None if it is no such matrix."""
    if len(frame) != len(frame.columns) or not _is_numeric(frame):
        return None
    if list(frame.columns) in ([0, 1], [0, 1, 2]):  # pandas' titles for a list of edges
        cells = _cells(frame)
        return frame if np.array_equal(cells, cells.T) and not cells.diagonal().any() else None
    if _same_labels(frame.index, frame.columns):
        return frame.iloc[:, places_among(distinct(map(str, frame.columns)), map(str, frame.index))]
    unnamed_rows = frame.index.tolist() == list(range(len(frame)))
    return frame.set_axis(frame.columns) if unnamed_rows and _is_wide(frame) else None


def _from_adjacency(matrix: NDArray[np.float64], names: list[Any], how: Reading) -> Network:
    if (blank := np.flatnonzero(np.isnan(matrix.diagonal()))).size:
        note("missing values on the matrix's diagonal are taken for no self-loop")
        matrix[blank, blank] = 0
    return from_dense(matrix, replace(how, nodes=how.nodes or names))


def _is_cross_table(frame: Any, how: Reading) -> bool:
    """As crosstab and pivot make one, with numbers beside each row's name, or all of 0 and 1."""
    if not _is_numeric(frame):
        return False
    if frame.index.name is not None and frame.columns.name is not None:
        return True
    if frame.index.dtype.kind == "O":
        return _is_wide(frame) or (how.bipartite and not names_a_source(frame.columns))
    return _is_wide(frame) and bool(np.isin(_cells(frame.iloc[:, :2]), (0, 1)).all())


def _from_two_modes(frame: Any, how: Reading) -> Network:
    if not how.bipartite:
        raise ValueError(
            "the table is a matrix whose rows and columns have different names; bipartite=True "
            "makes them two kinds of node, and source= and target= read an edge a row"
        )
    how.refuse("a two-mode table", "nodes", "weight")
    cells = _cells(frame)
    rows, columns = np.nonzero((cells != 0) & ~np.isnan(cells))
    names, sides = two_sided(distinct(frame.index), distinct(frame.columns))
    weights = None if how.weight is None else cells[rows, columns]
    return replace(from_edges(names, rows, columns + len(frame), weights, how, None), sides=sides)


def _from_edge_rows(frame: Any, how: Reading) -> Network:
    source, target, weight = chosen_columns(list(frame.columns), how)
    weights = None if weight is None else _weights(frame.iloc[:, weight])
    return from_columns(_ends(frame.iloc[:, source]), _ends(frame.iloc[:, target]), weights, how)


def _weights(column: Any) -> Any:
    return column.to_numpy(np.float64 if column.dtype.kind in "biuf" else object, na_value=np.nan)


def _ends(column: Any) -> NDArray[Any]:
    if (missing := column.isna()).any():
        raise ValueError(f"row {missing.idxmax()!r} has no node in the column {column.name!r}")
    values: NDArray[Any] = column.to_numpy()
    return values if values.dtype.kind in "iufO" else np.fromiter(column, object)
