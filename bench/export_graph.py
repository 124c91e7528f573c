"""Writes a network as a plain edge list that every contender can read, with nodes counted from 0.

usage: export_graph.py SOURCE PREFIX directed|undirected

SOURCE is a name in graph-tool's collection, a bundled GML file, or a file whose lines each start
with an edge's two ends, perhaps beside a .truth of nodes and groups. Nodes without edges are
left out. Known groups, if any, go to PREFIX.truth.
"""

import gzip
import re
import sys
from pathlib import Path


def rows_of(path: Path) -> list[tuple[str, str]]:
    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as lines:
        rows = (re.split(r"[\s,;]+", line.strip()) for line in lines if line[0] not in "#%")
        return [(row[0], row[1]) for row in rows if len(row) > 1]


def from_file(path: Path) -> tuple[list[tuple[str, str]], dict[str, str]]:
    if path.suffix == ".gml":
        import igraph

        graph = igraph.Graph.Read_GML(str(path))
        groups = {str(v): str(value) for v, value in enumerate(graph.vs["value"])}
        return [(str(u), str(v)) for u, v in graph.get_edgelist()], groups
    truth = path.with_suffix(".truth")
    return rows_of(path), dict(rows_of(truth)) if truth.exists() else {}


def from_collection(name: str) -> tuple[list[tuple[str, str]], dict[str, str]]:
    from graph_tool import collection

    graph = collection.data[name]
    known = "value" in graph.vp
    groups = {str(v): str(graph.vp["value"][v]) for v in graph.iter_vertices() if known}
    return [(str(u), str(v)) for u, v in graph.iter_edges()], groups


def main() -> None:
    source, prefix, kind = sys.argv[1:]
    pairs, groups = from_file(Path(source)) if Path(source).is_file() else from_collection(source)
    names = sorted({end for u, v in pairs if u != v for end in (u, v)}, key=lambda x: (len(x), x))
    number = {name: place for place, name in enumerate(names)}
    edges = {(number[u], number[v]) for u, v in pairs if u != v}
    if kind == "undirected":
        edges = {(min(edge), max(edge)) for edge in edges}
    if groups:
        Path(f"{prefix}.truth").write_text(
            "".join(f"{number[v]} {groups[v]}\n" for v in names if v in groups)
        )
    header = f"# {kind.capitalize()} graph\n"
    Path(f"{prefix}.edges").write_text(header + "".join(f"{u} {v}\n" for u, v in sorted(edges)))


if __name__ == "__main__":
    main()
