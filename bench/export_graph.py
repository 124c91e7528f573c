"""Writes a network as a plain edge list that every contender can read, with nodes counted from 0.

usage: export_graph.py SOURCE PREFIX directed|undirected

SOURCE is one of
- a name in debian_networks.py or in graph-tool's collection;
- a bundled GML file;
- a file whose lines each start with an edge's two ends, perhaps beside a .truth and a .tags;
- a folder with such a file named edges.*, and perhaps a truth.* and a tags.*.

Nodes without edges are left out. Known groups go to PREFIX.truth, and tags to PREFIX.tags.
"""

import gzip
import re
import sys
from pathlib import Path

from debian_networks import OTHERS, Rows, from_graph_tool


def rows_of(path: Path | None) -> Rows:
    if path is None or not path.exists():
        return []
    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as lines:
        rows = (
            re.split("\t" if "\t" in line else r"[\s,;]+", line.strip())
            for line in lines
            if line[0] not in "#%"
        )
        return [row for row in rows if len(row) > 1]


def read(source: str) -> tuple[Rows, Rows, Rows]:
    """The edges, the known groups and the tags."""
    path = Path(source)
    if path.is_dir():
        edges, truth, tags = (next(path.glob(f"{x}.*"), None) for x in ("edges", "truth", "tags"))
        return rows_of(edges), rows_of(truth), rows_of(tags)
    if not path.is_file():
        return *(OTHERS[source]() if source in OTHERS else from_graph_tool(source)), []
    if path.suffix == ".gml":
        import igraph

        graph = igraph.Graph.Read_GML(source)
        groups = [[str(v), str(value)] for v, value in enumerate(graph.vs["value"])]
        return [[str(u), str(v)] for u, v in graph.get_edgelist()], groups, []
    return rows_of(path), rows_of(path.with_suffix(".truth")), rows_of(path.with_suffix(".tags"))


def has_weights(rows: Rows) -> bool:
    """Where a pair of nodes comes twice, a third column is rather a time or a layer."""
    return len({(row[0], row[1]) for row in rows}) == len(rows) and all(
        len(row) == 3 and re.fullmatch(r"[\d.]+([eE][-+]?\d+)?", row[2]) for row in rows
    )


def main() -> None:
    source, prefix, kind = sys.argv[1:]
    rows, groups, tags = read(source)
    weighted = has_weights(rows)
    rows = [row for row in rows if row[0] != row[1] and not (weighted and float(row[2]) == 0)]
    names = sorted({end for row in rows for end in row[:2]}, key=lambda x: (len(x), x))
    number = {name: place for place, name in enumerate(names)}
    edges = {}
    for row in rows:
        ends = [number[row[0]], number[row[1]]]
        edges[tuple(sorted(ends) if kind == "undirected" else ends)] = row[2:] if weighted else []
    for extension, table in (("truth", groups), ("tags", tags)):
        lines = ["\t".join([str(number[v]), *rest]) + "\n" for v, *rest in table if v in number]
        Path(f"{prefix}.{extension}").unlink(missing_ok=True)
        if lines:
            Path(f"{prefix}.{extension}").write_text("".join(lines))
    lines = [" ".join([*map(str, ends), *edges[ends]]) + "\n" for ends in sorted(edges)]
    Path(f"{prefix}.edges").write_text(f"# {kind.capitalize()} graph\n" + "".join(lines))


if __name__ == "__main__":
    main()
