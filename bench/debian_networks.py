"""The real networks that Debian's packages carry, each as a list of rows and its known groups."""

import gzip
from collections.abc import Callable
from functools import partial
from pathlib import Path

Rows = list[list[str]]
Network = tuple[Rows, Rows]


def from_graph_tool(name: str) -> Network:
    """python3-graph-tool. Weights are left out."""
    from graph_tool import collection

    graph = collection.data[name]
    known = "value" in graph.vp
    groups = [[str(v), str(graph.vp["value"][v])] for v in graph.iter_vertices() if known]
    return [[str(u), str(v)] for u, v in graph.iter_edges()], groups


def mesh(name: str) -> Network:
    """libmetis-doc: a line of neighbours for each node, counted from 1."""
    text = Path(f"/usr/share/doc/libmetis-dev/examples/graphs/{name}.graph").read_text()
    lines = [line for line in text.splitlines() if not line.startswith("%")]
    return [[str(v), u] for v, line in enumerate(lines) if v > 0 for u in line.split()], []


def wordnet() -> Network:
    """wordnet-base: sets of synonyms, linked by every kind of pointer, in their subject files."""
    edges, groups = [], []
    for part, letter in {"noun": "n", "verb": "v", "adj": "a", "adv": "r"}.items():
        for line in Path(f"/usr/share/wordnet/data.{part}").read_text("latin-1").splitlines():
            if line[0].isdigit():
                cells = line.split()
                count_at = 4 + 2 * int(cells[3], 16)
                groups.append([letter + cells[0], cells[1]])
                for at in range(count_at + 1, count_at + 1 + 4 * int(cells[count_at]), 4):
                    edges.append([letter + cells[0], cells[at + 2] + cells[at + 1]])
    return edges, groups


def fashion() -> Network:
    """dataset-fashion-mnist: each of the 10,000 test pictures, linked to its 15 nearest."""
    import numpy as np

    def unpacked(kind: str) -> bytes:
        path = Path(f"/usr/share/datasets/fashion-mnist/t10k-{kind}-ubyte.gz")
        return gzip.decompress(path.read_bytes())

    pixels = np.frombuffer(unpacked("images-idx3")[16:], np.uint8).reshape(-1, 784).astype(float)
    distances = (pixels * pixels).sum(axis=1) - 2 * pixels @ pixels.T
    nearest = np.argsort(distances, axis=1, kind="stable")[:, :16]
    edges = [[str(v), str(u)] for v, row in enumerate(nearest) for u in row]
    return edges, [[str(v), str(label)] for v, label in enumerate(unpacked("labels-idx1")[8:])]


GRAPH_TOOL = ["as-22july06", "astro-ph", "cond-mat-2005", "email-Enron", "hep-th"]
GRAPH_TOOL += ["pgp-strong-2009", "power"]
OTHERS: dict[str, Callable[[], Network]] = {
    "copter2": partial(mesh, "copter2"),
    "fashion-mnist": fashion,
    "mdual": partial(mesh, "mdual"),
    "wordnet": wordnet,
}
