"""A graph that has been read once, for use in many calls."""

import codecs
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Literal

import numpy as np

from . import _arguments
from ._communities import Communities
from ._inputs import read
from ._inputs.attributes import with_node_table
from ._inputs.files import from_file
from ._inputs.names import distinct
from ._network import Network, Reading
from ._notes import collected, counted, record
from ._types import FilePath, GraphLike, Ids, Names, Reals, Weight, is_path


class Graph:
    """A checked copy of a graph. Any function that takes a graph also takes what this does.

    Args:
        data: A SciPy sparse or square NumPy adjacency matrix; an array, list or data frame with a
            row (source, target) or (source, target, weight) for each edge; a NetworkX or igraph
            graph; or a path.
        weight: The column or attribute of weights, or the weights themselves; None ignores them.
            By default they are used if there are any.
        directed: Overrides what the data says. A list of edges says undirected, and a matrix says
            directed if it is not symmetric.
        signed: Read negative weights, which only leiden and update use.
        bipartite: Sources and targets, or rows and columns, are two kinds of node. If the two share
            a name, all names become ("left", name) and ("right", name).
        source: A table's column of sources. By default it is found as in a file.
        target: Likewise, of targets.
        nodes: The names of a matrix's rows. Or all the nodes of a list of edges, in order: by
            default those that it has, by value if they are integers and otherwise by text.
        node_table: A data frame or path with a row for each node, whose columns become attributes.
        threads: 0 takes every core, or OMP_NUM_THREADS.

    Attributes:
        truth: The known communities of a generated or bundled network, or None.
        tags: Each user's tags in such a network, or None. tag_cut takes these by default.

    Repeated edges count once without weights and add up with them. Weight 0 is no edge.
    """

    _notes: Sequence[str] = ()  # on its reading, for the results to repeat

    def __init__(
        self,
        data: GraphLike,
        *,
        weight: Weight = "weight",
        directed: bool | None = None,
        signed: bool = False,
        bipartite: bool = False,
        source: Hashable | None = None,
        target: Hashable | None = None,
        nodes: Iterable[Any] | None = None,
        threads: int = 0,
        node_table: Any = None,
    ) -> None:
        names = None if nodes is None else distinct(nodes)
        how = Reading(
            weight, directed, signed, bipartite, threads, source, target, names, borrow=False
        )
        with collected() as self._notes:
            self._network = with_node_table(network_of(data, how), node_table)
        self.truth: Communities | None = data.truth if isinstance(data, Graph) else None
        self.tags: dict[Any, list[str]] | None = data.tags if isinstance(data, Graph) else None

    @property
    def nodes(self) -> Names:
        """The nodes' names, in the order of a result's `membership`."""
        return self._network.nodes

    @property
    def edge_count(self) -> int:
        """Distinct edges or arcs, without self-loops."""
        return self._network.core.edge_count

    @property
    def directed(self) -> bool:
        """Whether the edges are arcs."""
        return self._network.core.directed

    @property
    def edges(self) -> Ids:
        """A row (source, target) for each edge or arc, as places in `nodes`."""
        return np.column_stack(self._network.edges()[:2])

    @property
    def weights(self) -> Reals | None:
        """The weights beside `edges`, or None."""
        return self._network.edges()[2]

    @property
    def attributes(self) -> dict[str, dict[Any, str]]:
        """The node attributes of a file or node table, each as a mapping from node to text."""
        return self._network.attributes

    def to_scipy(self) -> Any:
        """The adjacency matrix, as a `csr_array`."""
        from scipy.sparse import csr_array

        offsets, targets, weights = self._network.core.rows()
        data = np.ones(len(targets)) if weights is None else weights
        return csr_array((data, targets, offsets), shape=(len(self.nodes),) * 2)

    def to_frame(self) -> Any:
        """A pandas table with the columns `source`, `target` and, if there are any, `weight`."""
        import pandas as pd

        sources, targets, weights = self._network.edges()
        names = pd.Index(self.nodes, tupleize_cols=False)
        frame = pd.DataFrame({"source": names[sources], "target": names[targets]})
        return frame if weights is None else frame.assign(weight=weights)

    def __repr__(self) -> str:
        facts = [counted(len(self.nodes), "node"), counted(self.edge_count, "edge")]
        facts += ["directed"] * self.directed + ["weighted"] * self._network.core.weighted
        return f"<kith.Graph: {', '.join(facts)}>"


def network_of(data: GraphLike, how: Reading) -> Network:
    record(data._notes if isinstance(data, Graph) else ())
    return read(data._network if isinstance(data, Graph) else data, how)


def read_graph(
    path: FilePath,
    *,
    format: Literal[
        "auto",
        "edges",
        "matrix",
        "gml",
        "pajek",
        "mtx",
        "metis",
        "graphml",
        "gexf",
        "json",
        "sif",
        "adjlist",
        "kith",
    ] = "auto",
    weight: str | int | None = "weight",
    directed: bool | None = None,
    signed: bool = False,
    bipartite: bool = False,
    source: str | int | None = None,
    target: str | int | None = None,
    name_attribute: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: Literal["auto", "point", "comma"] = "auto",
    header: bool | None = None,
    comments: bool = True,
    index_columns: int | None = None,
    threads: int = 0,
    node_table: Any = None,
) -> Graph:
    """Reads a file, perhaps gzipped, as the command does. Names are text, kept as typed.

    The options are the command's flags, and each overrides a guess. Columns go by name, or by
    number from 1. Raises OSError, with the file, line and cause, if it cannot be read.
    """
    if not is_path(path):
        raise _arguments.wrong_type("path", "a string or a Path", path)
    if delimiter is not None and _arguments.word("delimiter", delimiter) not in [*"\t ,;|:"]:
        raise ValueError(
            f"delimiter is {delimiter!r}, but must be a tab, a space or one of , ; | :"
        )
    if encoding is not None:
        _check_encoding(_arguments.word("encoding", encoding))
    if index_columns is not None:
        index_columns = _arguments.count("index_columns", index_columns)
    layout = {
        "format": _arguments.word("format", format),
        "name_attribute": _arguments.word("name_attribute", name_attribute or ""),
        "delimiter": delimiter,
        "header": None if header is None else _arguments.flag("header", header),
        "comments": _arguments.flag("comments", comments),
        "decimal": _arguments.word("decimal", decimal),
        "index_columns": index_columns,
    }
    how = Reading(weight, directed, signed, bipartite, threads, source, target)
    with collected() as notes:
        graph = Graph(with_node_table(from_file(path, how, encoding, **layout), node_table))
    graph._notes = notes
    return graph


def _check_encoding(encoding: str) -> None:
    try:
        "".encode(codecs.lookup(encoding).name)
    except LookupError:
        raise ValueError(f"encoding {encoding!r} is not a known encoding of text") from None
