"""Tables with named columns. The library's reader says which column is what, as for a file."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._arguments import numbers
from .._network import Network, Reading
from .._notes import mentions, note, spelled
from .._types import Names, Phrase
from .columns import Table, as_text
from .edges import from_edges
from .files import reader_options
from .matrices import from_dense
from .names import (
    by_first_appearance,
    distinct,
    is_missing,
    places_among,
    two_sided,
    without_floats,
)
from .tables import from_columns, weights_in


def from_table(table: Table, how: Reading) -> Network:
    if len(table.titles) < 2:
        raise ValueError(f"a table of edges needs sources and targets, but has only {table.titles}")
    verdict = _judged(table, how)
    roles: list[str] = verdict["roles"][: len(table.titles)]
    if verdict["form"] == "edges":
        return _from_edge_rows(table, roles, verdict["lone_nodes"], how)
    if how.layering:
        raise ValueError(f"{how.layering.kind} needs a table with a row for each edge")
    first = roles.index("entries")
    cells = np.column_stack([_reals(table[c]) for c in range(first, len(table.titles))])
    rows, columns = table[first - 1].tolist() if first else None, table.titles[first:]
    if verdict["form"] == "two-mode":
        return _from_two_modes(cells, rows or range(table.length), columns, how)
    if rows is None or verdict["named_by_columns"]:
        rows = columns
    elif not verdict["by_position"]:  # by their text, since read_csv makes text of the titles alone
        places = places_among(distinct(map(str, columns)), map(str, rows))
        if len(rows) != len(columns) or (places < 0).any():
            raise _different_names()
        cells = cells[:, places]
    return _from_adjacency(cells, rows, how)


def _judged(table: Table, how: Reading) -> dict[str, Any]:
    def number(title: Any) -> str | None:
        if title is not None and title not in table.titles:
            raise ValueError(f"there is no column {title!r}; the table has {table.titles}")
        # With a zero in front, a number is not taken for the title of another column.
        return None if title is None else f"0{table.titles.index(title) + 1}"

    layering = how.layering
    if layering is not None:  # a number that is no title counts the columns from 1
        own = dict(enumerate(table.titles[table.index_columns :], start=1))
        start, end = (
            number(title if title in table.titles else own.get(title, title))
            for title in (layering.column, layering.end_column)
        )
        layering = replace(layering, column=start, end_column=end)
    weight = None if how.listed_weights else how.weight
    asked = replace(
        how,
        source=number(how.source),
        target=number(how.target),
        weight=weight if how.usual_weight or weight is None else number(weight),
        layering=layering,
    )
    as_matrix = table.is_matrix and how.source is None and how.target is None
    layout = {"delimiter": "\t", "header": True, "format": "matrix" if as_matrix else None}
    try:
        verdict = _core.judge_table(*as_text(table), reader_options(asked, **layout))
    except (OSError, ValueError) as refusal:
        cause = spelled(vars(refusal)["parts"], titles=table.titles)
        in_file = isinstance(refusal, OSError)  # it then starts with a line that the caller lacks
        raise ValueError(cause.partition(": ")[2] if in_file else cause) from None
    own_index = verdict["roles"].count("index") <= table.index_columns
    for phrase in verdict["notes"]:
        if mentions(phrase, "index_columns"):
            if not own_index:
                note(spelled(_without_advice(phrase)))
        elif not (mentions(phrase, "unweighted") and table.titles == [0, 1, 2]):
            note(spelled(phrase, titles=table.titles))
    return verdict


def _without_advice(phrase: Phrase) -> Phrase:
    """For an option that only a file has. Advice comes after a semicolon."""
    return [str(phrase[0]).rpartition(";")[0]]


def _reals(column: NDArray[Any]) -> NDArray[np.float64]:
    if column.dtype.kind != "O":
        return column.astype(np.float64)
    return numbers("matrix's entries", [np.nan if is_missing(cell) else cell for cell in column])


def _different_names() -> ValueError:
    return ValueError(
        "the table is a matrix whose rows and columns have different names; bipartite=True "
        "makes them two kinds of node, and source= and target= read an edge a row"
    )


def _from_adjacency(matrix: NDArray[np.float64], names: list[Any], how: Reading) -> Network:
    if (blank := np.flatnonzero(np.isnan(matrix.diagonal()))).size:
        note("missing values on the matrix's diagonal are taken for no self-loop")
        matrix[blank, blank] = 0
    return from_dense(matrix, replace(how, nodes=how.nodes or names))


def _from_two_modes(cells: NDArray[np.float64], left: Names, right: Names, how: Reading) -> Network:
    if not how.bipartite:
        raise _different_names()
    if list(map(str, left)) == list(map(str, right)) and np.array_equal(
        cells, cells.T, equal_nan=True
    ):
        return _from_adjacency(cells, list(left), how)  # the whole matrix of a two-mode network
    how.refuse("a two-mode table", "nodes", "weight")
    rows, columns = np.nonzero((cells != 0) & ~np.isnan(cells))
    names, sides = two_sided(distinct(left), distinct(right))
    weights = None if how.weight is None else cells[rows, columns]
    return replace(from_edges(names, rows, columns + len(left), weights, how, None), sides=sides)


def _from_edge_rows(table: Table, roles: list[str], lone: int | None, how: Reading) -> Network:
    more: list[Any] = []
    if lone is not None:  # a row without a target only lists its node
        linked = ~np.fromiter(map(is_missing, table[roles.index("target")]), bool)
        more, whole = without_floats(table[lone][~linked]).tolist(), table
        table = replace(table, length=linked.sum(), column=lambda c, n: whole[c][linked][:n])
    sources, targets = _both_ends(table, roles)
    weights: Any = None
    times = [table[roles.index(role)] for role in ("layer", "until") if role in roles]
    if how.layering:
        how = replace(how, layering=replace(how.layering, order=table.order(roles.index("layer"))))
    if "weight" in roles:
        weights = table[roles.index("weight")]
        if weights.dtype.kind == "O":
            weights = np.fromiter((None if is_missing(w) else w for w in weights), object)
    elif "attributes" in roles and how.usual_weight:
        weights = weights_in(table[roles.index("attributes")])
    if "direction" in roles and how.directed is None and not how.listed_weights:
        kinds, places = by_first_appearance(table[roles.index("direction")])
        arcs = np.array([bool(_core.means_arc(str(kind))) for kind in kinds], bool)[places]
        if arcs.any():  # an edge among arcs is two of them
            back = ~arcs & (sources != targets)
            sources, targets = np.append(sources, targets[back]), np.append(targets, sources[back])
            weights = None if weights is None else np.append(weights, weights[back])
            times = [np.append(column, column[back]) for column in times]
            how = replace(how, directed=True)
    return from_columns(sources, targets, weights, how.with_layers(*times), more)


def _both_ends(table: Table, roles: list[str]) -> tuple[NDArray[Any], NDArray[Any]]:
    if "edge" in roles:  # Cytoscape's "A (pp) B"
        names = table[roles.index("edge")]
        kinds = table[table.titles.index("interaction")] if "interaction" in table.titles else names
        ends = [_core.ends_in_name(str(n), str(kind)) for n, kind in zip(names, kinds, strict=True)]
        if None in ends:
            raise ValueError(f"row {ends.index(None)} lacks the form 'A (interaction) B'")
        pairs = np.array(ends, object)
        return pairs[:, 0], pairs[:, 1]
    if "source" not in roles or "target" not in roles:
        raise ValueError(f"a table of edges needs sources and targets, but has only {table.titles}")
    return _ends(table, roles.index("source")), _ends(table, roles.index("target"))


def _ends(table: Table, place: int) -> NDArray[Any]:
    values = table[place]
    if values.dtype.kind in "fO":
        missing = (
            np.isnan(values)
            if values.dtype.kind == "f"
            else np.fromiter(map(is_missing, values), bool)
        )
        if missing.any():
            raise ValueError(
                f"row {missing.argmax()} has no node in the column {table.titles[place]!r}"
            )
    return values.astype(object) if values.dtype.kind == "b" else values
