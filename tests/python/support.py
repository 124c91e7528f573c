import kith
import numpy as np
import pytest
from scipy import sparse

# Two triangles joined by the edge c - d. Split there, the modularity is 2 * (3/7 - 1/4).
TRIANGLES = [tuple(ends) for ends in ["ab", "bc", "ca", "cd", "de", "ef", "fd"]]
HALVES = [set("abc"), set("def")]
MODULARITY = 5 / 14

with_notes = pytest.mark.filterwarnings("ignore::kith.KithWarning")


def notes(pattern):
    return pytest.warns(kith.KithWarning, match=pattern)


def flags(options):
    """The command's words for Python's keywords."""
    for name, value in options.items():
        if (name, value) == ("directed", False):
            yield "--undirected"
        else:
            yield "-k" if name == "k" else "--" + name.replace("_", "-")
            yield from [] if value is True else [value]


def tagged_triangles():
    graph = kith.Graph(TRIANGLES)
    graph.tags = {node: ["jazz" if node in HALVES[0] else "chess"] for node in graph.nodes}
    return graph


def rows(found):
    """As the command writes them."""
    frame = found.to_frame()
    return [(str(v), str(c)) for v, c in zip(frame["node"], frame["community"], strict=True)]


def weighted_edges(nodes=150, seed=1):
    """A noisy synthetic graph, whose weights are exact in float32."""
    ends = kith.generate_lfr(
        nodes, degree=6, max_degree=15, mu=0.3, min_size=10, max_size=20, seed=seed
    ).edges
    return np.column_stack([ends, np.random.default_rng(seed).integers(1, 17, len(ends)) / 8])


def matrix_of(edges, index=np.int32, weight=np.float64):
    ends = edges[:, :2].astype(np.int64)
    half = sparse.coo_array((edges[:, 2], ends.T), shape=(ends.max() + 1,) * 2)
    matrix = sparse.csr_array(half + half.T, dtype=weight)
    matrix.sort_indices()
    matrix.indices, matrix.indptr = matrix.indices.astype(index), matrix.indptr.astype(index)
    return matrix


def written(path, edges):
    def text(cell):
        return f"{cell:g}" if isinstance(cell, float) else str(cell)

    path.write_text("".join("\t".join(map(text, edge)) + "\n" for edge in edges))
    return path
