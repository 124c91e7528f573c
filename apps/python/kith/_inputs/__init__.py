"""Turns whatever a caller has into a Network."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._network import Network, Reading
from .._types import is_a, is_path, is_sparse
from .columns import Table, records_of, table_of
from .files import from_file
from .frames import from_table
from .matrices import from_dense, from_sparse
from .objects import from_igraph, from_network, from_networkx
from .tables import from_array, from_rows


def _from_listed(edges: Iterable[Any], how: Reading) -> Network:
    rows = list(edges)
    if table := records_of(rows):
        return from_table(table, how)
    return _from_numbered_columns(rows, how) if how.layering else from_rows(rows, how)


def _from_numbered_columns(rows: Any, how: Reading) -> Network:
    """For layers, whose column then goes by its number from 1."""
    cells = rows if isinstance(rows, np.ndarray) else np.array(rows, object)
    if cells.ndim != 2 or cells.shape[1] not in (3, 4):
        raise ValueError("each edge needs two nodes, a layer or time, and perhaps a weight")
    titles = [f"V{number + 1}" for number in range(cells.shape[1])]
    return from_table(Table(titles, len(cells), lambda c, n: cells[:n, c]), how)


def read(data: Any, how: Reading) -> Network:
    if table := table_of(data, how.bipartite):
        return from_table(table, how)
    if is_path(data):
        return from_file(data, how)
    if how.layering and (isinstance(data, Network) or is_sparse(data)):
        raise ValueError(
            f"this graph has no column for {how.layering.kind}; kith.{how.layering.kind} takes a "
            "list of graphs"
        )
    if is_a(data, "networkx.classes.reportviews", "OutMultiEdgeView"):  # its third items are keys
        return from_rows(data(data=True), how)
    if isinstance(data, list | tuple | Iterator) or (
        isinstance(data, np.ndarray) and data.dtype.names
    ):
        return _from_listed(data, how)
    how.refuse("a graph that is not a table with named columns", "source", "target")
    if isinstance(data, Network):
        return from_network(data, how)
    if is_sparse(data):
        return from_sparse(data, how)
    if is_a(data, "networkx", "Graph"):
        return from_networkx(data, how)
    if is_a(data, "igraph", "Graph"):
        return from_igraph(data, how)
    if isinstance(data, np.ndarray):
        array = np.asarray(data)
        if how.layering:
            return _from_numbered_columns(array, how)
        wide = array.ndim == 2 and array.shape[1] not in (2, 3)
        is_matrix = wide and (
            array.shape[0] == array.shape[1] or (how.bipartite and len(array) > 3)
        )
        return from_dense(array, how) if is_matrix else from_array(array, how)
    if isinstance(data, Iterable) and not isinstance(data, dict):
        return _from_listed(data, how)
    raise TypeError(
        "a graph must be a SciPy sparse matrix, an array or list of edges, a data frame, a "
        f"NetworkX, igraph or kith graph, or a path, not {type(data).__name__}"
    )
