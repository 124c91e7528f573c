"""Any table with named columns in one form: pandas', polars', Arrow's, or a list of records."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import is_a
from .names import is_missing


@dataclass(frozen=True)
class Table:
    titles: list[Any]
    length: int
    column: Callable[[int, int], NDArray[Any]]  # by its place, and up to so many rows
    index_columns: int = 0  # how many of the first are a data frame's index
    is_matrix: bool = False  # whether its axes say so, as those of a crosstab do
    order: Callable[[int], list[Any]] = lambda place: []  # of a column's ordered categories

    def __getitem__(self, place: int) -> NDArray[Any]:
        return self.column(place, self.length)


def table_of(data: Any, bipartite: bool = False, with_index: bool = False) -> Table | None:
    """Unless it is asked for, an index that only numbers the rows is left out."""
    if is_a(data, "pandas", "Series") and data.index.nlevels == 2:  # as groupby and stack make
        data = data.to_frame("weight")
    if is_a(data, "pandas", "DataFrame"):
        return _from_pandas(data, bipartite, with_index)
    if is_a(data, "polars", "LazyFrame"):
        data = data.collect()
    if is_a(data, "polars", "DataFrame"):
        return Table(
            data.columns,
            len(data),
            lambda c, n: _from_polars(data[:n, c]),
            order=lambda c: (
                list(data.dtypes[c].categories) if is_a(data.dtypes[c], "polars", "Enum") else []
            ),
        )
    if is_a(data, "pyarrow", "Table") or is_a(data, "pyarrow", "RecordBatch"):
        return Table(
            data.column_names,
            len(data),
            lambda c, n: _from_arrow(data.column(c)[:n]),
            order=lambda c: _arrow_order(data.column(c)),
        )
    return None


def _plain(values: NDArray[Any]) -> NDArray[Any]:
    return values if values.dtype.kind in "biufO" else np.fromiter(values.tolist(), object)


def _from_polars(column: Any) -> NDArray[Any]:
    """NumPy would drop a zone, and make bare integers of nanoseconds."""
    timed = column.dtype.is_temporal()
    return np.fromiter(column.to_list(), object) if timed else _plain(column.to_numpy())


def _from_arrow(column: Any) -> NDArray[Any]:
    import pyarrow as pa

    kind = column.type
    if pa.types.is_timestamp(kind) or pa.types.is_duration(kind):
        micro = pa.timestamp("us", kind.tz) if pa.types.is_timestamp(kind) else pa.duration("us")
        return np.fromiter(column.cast(micro, safe=False).to_pylist(), object)
    if column.null_count:
        return np.fromiter(column.to_pylist(), object)
    return _plain(column.to_numpy(zero_copy_only=False))


def _arrow_order(column: Any) -> list[Any]:
    chunks = getattr(column, "chunks", [column]) if getattr(column.type, "ordered", False) else []
    return list(dict.fromkeys(value for one in chunks for value in one.dictionary.to_pylist()))


def _from_pandas(frame: Any, bipartite: bool, with_index: bool) -> Table:
    numeric = all(kind.kind in "biuf" for kind in frame.dtypes)
    crossed = numeric and frame.index.name is not None and frame.columns.name is not None
    labels_rows = (
        numeric and len(frame.columns) > 3 and (bipartite or not _counts_rows(frame.index))
    )
    square = (
        numeric
        and len(frame) == len(frame.columns)
        and list(frame.columns) not in ([0, 1], [0, 1, 2])
    )
    square = square and (
        len(frame) > 3 or set(map(str, frame.index)) == set(map(str, frame.columns))
    )
    says_nothing = frame.index.dtype.kind in "iu" and frame.index.name is None
    levels = frame.index.nlevels if with_index or labels_rows or square or not says_nothing else 0
    titles = ["" if name is None or crossed else name for name in frame.index.names[:levels]]

    def column(place: int, rows: int) -> NDArray[Any]:
        index = place < levels
        cells = (
            frame.index[:rows].get_level_values(place)
            if index
            else frame.iloc[:rows, place - levels]
        )
        values: NDArray[Any] = cells.to_numpy()
        return values if values.dtype.kind in "biufO" else np.fromiter(cells, object)

    def order(place: int) -> list[Any]:
        kind: Any = frame.dtypes.iloc[place - levels] if place >= levels else None
        return list(kind.categories) if getattr(kind, "ordered", False) else []

    return Table([*titles, *frame.columns], len(frame), column, levels, crossed, order)


def _counts_rows(index: Any) -> bool:
    return index.dtype.kind in "iu" and bool(np.array_equal(index, np.arange(len(index))))


def records_of(rows: list[Any]) -> Table | None:
    """Of mappings, named tuples or the rows of a structured array."""
    first = rows[0] if rows else None
    fields = first.dtype.names if isinstance(first, np.void) else getattr(first, "_fields", ())
    if not (titles := list(first if isinstance(first, Mapping) else fields or ())):
        return None

    def column(place: int, count: int) -> NDArray[Any]:
        title = titles[place]
        try:
            cells = [
                getattr(row, title) if isinstance(row, tuple) else row[title]
                for row in rows[:count]
            ]
        except (AttributeError, LookupError, TypeError):
            return np.full(len(rows[:count]), None)
        return np.fromiter((c.item() if isinstance(c, np.generic) else c for c in cells), object)

    return Table(titles, len(rows), column)


def as_text(table: Table, rows: int | None = None) -> tuple[str, bool]:
    """The header and the first rows as a file would have them, and whether that is all of them."""
    longest = 1000 if rows is None else None
    rows = rows or min(table.length, max(3, min(199, 100_000 // max(len(table.titles), 1))))
    columns = [_texts(table.column(place, rows).tolist()) for place in range(len(table.titles))]
    lines = [
        "\t".join(_quoted(cell[:longest]) for cell in row) + "\n"
        for row in [_texts(table.titles), *zip(*columns, strict=True)]
    ]
    return "".join(lines), rows == table.length


def text_of(value: Any) -> str:
    """A data frame makes floats of whole numbers, once their column lacks a value."""
    whole = isinstance(value, float) and value.is_integer()
    return "" if is_missing(value) else str(int(value) if whole else value)


def _texts(values: list[Any]) -> list[str]:
    return list(map(text_of if any(map(is_missing, values)) else str, values))


def _quoted(text: str) -> str:
    text = text.encode(errors="replace").decode().replace("\0", " ")
    plain = text == text.strip() and not any(mark in text for mark in '"\t\n\r')
    return text if plain else '"' + text.replace('"', '""') + '"'
