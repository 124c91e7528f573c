"""Adjacency matrices. As in a file, one that is not symmetric is directed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._arguments import numbers
from .._network import Network, Reading
from .._notes import note
from .._running import Job
from .._types import Ids, Names
from .names import distinct, two_sided


def from_dense(matrix: NDArray[Any], how: Reading) -> Network:
    _check(matrix, how)
    rows, columns = np.nonzero(matrix)
    return _from_entries(matrix.shape, rows, columns, matrix[rows, columns], how)


def from_sparse(matrix: Any, how: Reading) -> Network:
    """SciPy's own conversions trust a matrix's arrays, so the usual formats go without them."""
    _check(matrix, how)
    if matrix.format not in ("csr", "csc"):
        entries = matrix.tocoo()
        return _from_entries(matrix.shape, entries.row, entries.col, entries.data, how)
    by_row = matrix.format == "csr"
    lines = matrix.shape[0 if by_row else 1]
    indptr = _ids(matrix.indptr)
    if len(indptr) != lines + 1:
        raise ValueError(f"the matrix's indptr has {len(indptr)} items, but needs {lines + 1}")
    indices = _usable(matrix.indices, np.int32, _ids)
    data = _usable(matrix.data, np.float32, lambda values: numbers("matrix's entries", values))
    weights = None if how.weight is None and data.all() else data
    if not how.borrow:
        indices, weights = indices.copy(), None if weights is None else weights.copy()
    borrowed = (indices,) if weights is None else (indices, weights)
    core = Job((), borrowed).run(_core.borrow, indptr, indices, weights, how.signed, how.threads)
    as_wanted = not how.directed and (how.weight is not None or weights is None)
    if core is not None and as_wanted and matrix.shape[0] == matrix.shape[1] and not how.bipartite:
        return Network(core, _names(lines, how), how.signed, borrowed=borrowed)
    ends = np.repeat(np.arange(lines), np.diff(indptr)), indices[: indptr[-1]]
    rows, columns = ends if by_row else ends[::-1]
    return _from_entries(matrix.shape, rows, columns, data[: indptr[-1]], how)


def _check(matrix: Any, how: Reading) -> None:
    how.refuse("a matrix", "weight")
    if len(matrix.shape) != 2 or (matrix.shape[0] != matrix.shape[1] and not how.bipartite):
        raise ValueError(
            f"the matrix has shape {matrix.shape}, but must be square; "
            "kith.Graph(matrix, bipartite=True) makes its rows and columns two kinds of node"
        )
    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"the matrix's entries must be real numbers, not {matrix.dtype}")
    if max(matrix.shape) >= 2**32 - 1:
        raise ValueError(f"a graph of {max(matrix.shape)} nodes is too large for 32-bit ids")


def _ids(values: Any) -> Ids:
    array = np.asarray(values)
    if array.ndim != 1 or array.dtype.kind not in "iu":
        raise TypeError(f"the matrix's indices must be a row of integers, not {array.dtype}")
    return np.require(array, np.int64, ["C", "A"])


def _usable(values: Any, narrow: type, widened: Any) -> NDArray[Any]:
    """The array itself where C++ can read it: in one piece, aligned, and in native byte order."""
    array = np.asarray(values)
    narrow_already = array.ndim == 1 and array.dtype == narrow
    usable: NDArray[Any] = np.require(array, None, ["C", "A"]) if narrow_already else widened(array)
    return usable


def _names(count: int, how: Reading) -> Names:
    names = range(count) if how.nodes is None else distinct(how.nodes)
    if len(names) != count:
        raise ValueError(f"nodes has {len(names)} names for a matrix of {count}")
    return names


def _from_entries(shape: Any, rows: Any, columns: Any, data: Any, how: Reading) -> Network:
    rows, columns, weights = _ids(rows), _ids(columns), numbers("matrix's entries", data)
    if not len(rows) == len(columns) == len(weights):
        raise ValueError("the matrix's arrays differ in length")
    outside = (rows < 0) | (rows >= shape[0]) | (columns < 0) | (columns >= shape[1])
    if outside.any():
        at = outside.argmax()
        raise ValueError(f"entry {rows[at]}, {columns[at]} does not fit a matrix of shape {shape}")
    kept = weights != 0 if how.weight is None else slice(None)
    rows, columns, used = rows[kept], columns[kept], None if how.weight is None else weights

    has_loops = bool(((rows == columns) & (weights[kept] != 0)).any()) if how.bipartite else False
    if shape[0] == shape[1] and not has_loops:  # which a two-mode network cannot have
        names = _names(shape[0], how)
        entries = _core.Edges(shape[0], rows, columns, used, how.signed)
        directed = None if how.bipartite else how.directed
        core = Job(names).run(entries.as_matrix, directed, how.threads)
        if not (core.directed and how.bipartite):
            if core.directed and directed is None:
                note(
                    "the matrix is not symmetric, so it was read as directed; directed=False "
                    "joins its two halves"
                )
            return Network(core, names, how.signed)

    how.refuse("a two-mode matrix", "nodes")
    names, sides = two_sided(range(shape[0]), range(shape[1]))
    entries = _core.Edges(len(names), rows, columns + shape[0], used, how.signed)
    core = Job(names).run(entries.as_matrix, bool(how.directed), how.threads)
    return Network(core, names, how.signed, sides)
