"""Numbers that describe the nodes."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np

from .. import _core
from .._arguments import numbers, word, wrong_type
from .._network import Network
from .._notes import counted, note, pass_on
from .._types import Names, is_a, is_path, is_sparse
from .attributes import Attributes, named_attributes
from .files import read_beside
from .names import distinct, is_missing, places_among
from .strangers import with_strangers

_NODE_TITLES = ("node", "id", "name", "user")


def with_features(
    network: Network, given: Any, graph: Any, own: int
) -> tuple[Network, _core.Features]:
    """Rows without names belong to the first `own` nodes. Nodes that the graph lacks join it."""
    given = named_attributes(network, graph, given) or given
    names: Names | None
    if is_path(given):
        names, table = read_beside(_core.read_features, given, network.nodes)
    else:
        names, table = table_of_features(given, network.nodes[:own])
        pass_on(table.notes(), "features")
    if names is None:
        if len(table) != own:
            raise ValueError(f"the features have {len(table)} rows for {own} nodes")
        names = network.nodes[:own]
    network = with_strangers(network, names, "features", "node")
    if not is_path(given) and (without := len(network.nodes) - len(names)):
        note(f"features: {counted(without, 'node has', 'nodes have')} no row")
    table.reorder(places_among(names, network.nodes).astype(np.uint32))
    return network, table


def table_of_features(given: Any, nodes: Names | None) -> tuple[Names | None, _core.Features]:
    """The rows' names, if they have any, and the rows. `nodes` are those of any graph."""
    if isinstance(given, Attributes):
        names = distinct(dict.fromkeys(chain.from_iterable(given.values())))
        rows = np.array([[column.get(node) for column in given.values()] for node in names], object)
        return names, _from_rows(rows, list(given))
    if is_sparse(given):
        return None, _from_sparse(given)
    if is_a(given, "pandas", "Series"):
        given = given.to_frame()
    if hasattr(given, "columns") and not isinstance(given, Mapping):
        return _from_frame(given, nodes)
    if isinstance(given, Mapping):
        return distinct(given), _from_rows(list(given.values()))
    return None, _from_rows(given)


def _from_frame(frame: Any, nodes: Names | None) -> tuple[Names | None, _core.Features]:
    titles = list(getattr(frame, "column_names", None) or frame.columns)
    if len(set(titles)) != len(titles):
        raise ValueError("two columns of the features have the same name")
    columns = {title: np.asarray(frame[title]) for title in titles}
    names = None
    if key := next((title for title in titles if str(title).lower() in _NODE_TITLES), None):
        names = distinct(columns.pop(key))
    elif is_a(frame, "pandas", "DataFrame"):
        # An index that names no node, such as AnnData's beside a matrix, only counts the rows.
        counts = nodes is not None and len(frame) == len(nodes)
        names = None if counts and set(nodes or ()).isdisjoint(frame.index) else frame.index
    usable = {
        title: values
        for title in columns
        if (values := _numbers(title, columns[title])) is not None
    }
    if not usable:
        raise ValueError("no column of the features holds numbers; words belong in tags")
    table = _from_rows(np.column_stack(list(usable.values())), list(usable))
    return None if names is None else distinct(names), table


def _numbers(title: Any, column: Any) -> Any:
    """None for a column of text."""
    if column.dtype.kind in "biuf":
        return column
    cells = [np.nan if is_missing(cell) else cell for cell in column.tolist()]
    texts = [cell for cell in cells if not _is_number(cell)]
    if texts and len(texts) + sum(cell is np.nan for cell in cells) == len(cells):
        note(f"features: the column {title!r} was not used; words belong in tags")
        return None
    if texts:
        raise ValueError(f"the value {texts[0]!r} in the column {title!r} is not a number")
    return numbers("features", cells)


def _is_number(cell: Any) -> bool:
    try:
        float(cell)
    except (TypeError, ValueError):
        return False
    return True


def _from_rows(rows: Any, titles: Names | None = None) -> _core.Features:
    try:
        array = np.asarray(rows)
    except ValueError:
        raise ValueError("the rows of the features differ in length") from None
    if array.ndim not in (1, 2):
        raise wrong_type("features", "a table with a row for each node", rows)
    array = array[:, None] if array.ndim == 1 else array
    if array.dtype.kind not in "biuf":
        columns = [_numbers(place, column) for place, column in enumerate(array.T)]
        if any(column is None for column in columns):
            raise TypeError("an array of features must hold numbers")
        array = np.array(columns).T
    held = array != 0
    starts = np.append(0, np.cumsum(held.sum(axis=1)))
    return _built(titles or range(array.shape[1]), starts, np.nonzero(held)[1], array[held])


def _from_sparse(matrix: Any) -> _core.Features:
    if matrix.ndim != 2:
        raise ValueError(f"the features have shape {matrix.shape}, but need a row for each node")
    rows = matrix.tocsr(copy=True)
    rows.check_format()
    rows.sum_duplicates()
    return _built(range(rows.shape[1]), rows.indptr, rows.indices, rows.data)


def _built(titles: Names, starts: Any, columns: Any, values: Any) -> _core.Features:
    names = [word("a column", str(title)) for title in titles]
    cells = columns.astype(np.uint32), numbers("features", values)
    return _core.features(names, starts.astype(np.int64), *cells)
