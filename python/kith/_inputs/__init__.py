"""Turns whatever a caller has into a Network."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._network import Network, Reading
from .._types import is_a, is_path, is_sparse
from .columns import records_of, table_of
from .files import from_file
from .frames import from_table
from .matrices import from_dense, from_sparse
from .objects import from_igraph, from_network, from_networkx
from .tables import from_array, from_rows


def _from_listed(edges: Iterable[Any], how: Reading) -> Network:
    rows = list(edges)
    return from_table(table, how) if (table := records_of(rows)) else from_rows(rows, how)


def read(data: Any, how: Reading) -> Network:
    if table := table_of(data, how.bipartite):
        return from_table(table, how)
    if is_path(data):
        return from_file(data, how)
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
