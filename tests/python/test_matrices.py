import tracemalloc
from functools import partial

import kith
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from support import matrix_of, notes, weighted_edges, with_notes

EDGES = weighted_edges()
leiden = partial(kith.leiden, restarts=1)


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.csr_matrix, sparse.csc_array])
@pytest.mark.parametrize("index", [np.int32, np.int64])
@pytest.mark.parametrize("weight", [np.float32, np.float64])
def test_a_symmetric_matrix_is_read_in_place(kind, index, weight):
    """Only borrowed arrays are locked, and NumPy's own copies would be traced."""
    clique = kind(2 - 2 * np.eye(300, dtype=weight))
    clique.indices, clique.indptr = clique.indices.astype(index), clique.indptr.astype(index)
    arrays, seen = (clique.indices, clique.data), set()
    tracemalloc.start()
    kith.lpa(clique, progress=lambda _: seen.update(array.flags.writeable for array in arrays))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert seen == {False}
    assert peak < clique.nnz
    assert all(array.flags.writeable for array in arrays)


def test_a_graph_is_a_copy():
    matrix = matrix_of(EDGES)
    graph = kith.Graph(matrix)
    matrix.indices[:], matrix.data[:] = -1, np.nan
    assert leiden(graph) == leiden(EDGES)


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
@pytest.mark.parametrize("form", ["csc", "coo", "lil", "dok", "bsr", "dia"])
def test_every_format(form):
    assert leiden(matrix_of(EDGES).asformat(form)) == leiden(EDGES)


def misaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1)


@pytest.mark.parametrize(
    "change",
    [
        lambda array: array.astype(array.dtype.newbyteorder()),
        lambda array: np.repeat(array, 2)[::2],
        lambda array: array.astype(np.uint16 if array.dtype.kind == "i" else np.longdouble),
        lambda array: np.frombuffer(array.tobytes(), array.dtype),
        misaligned,
    ],
)
def test_any_layout_of_the_arrays(change):
    matrix = matrix_of(EDGES, weight=np.float32)
    for name in "indptr", "indices", "data":
        setattr(matrix, name, change(getattr(matrix, name)))
    assert leiden(matrix) == leiden(EDGES)


def test_unsorted_indices_duplicates_and_zeros_change_nothing():
    whole = matrix_of(EDGES).tocoo()
    rows = np.concatenate([whole.row, whole.row, np.arange(150)])
    columns = np.concatenate([whole.col, whole.col, np.arange(150)[::-1]])
    data = np.concatenate([whole.data * 0.25, whole.data * 0.75, np.zeros(150)])
    order = np.lexsort((np.random.default_rng(0).random(len(rows)), rows))
    indptr = np.searchsorted(rows[order], np.arange(151))
    messy = sparse.csr_array((data[order], columns[order], indptr))
    assert leiden(messy) == leiden(EDGES)
    assert leiden(messy, weight=None) == leiden(EDGES, weight=None)
    assert np.array_equal(messy.indices, columns[order])


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.csc_array, sparse.coo_array])
def test_an_asymmetric_matrix_is_directed(kind):
    matrix = kind([[0, 2, 0], [3, 0, 0], [1, 0, 5]])
    with notes("not symmetric"):
        assert (kith.Graph(matrix).to_scipy() != matrix).nnz == 0
    joined = kith.Graph(matrix, directed=False)
    assert joined.to_scipy().toarray().tolist() == [[0, 5, 1], [5, 0, 0], [1, 0, 5]]


def test_one_weight_that_differs_makes_it_directed_and_rounding_does_not():
    matrix = matrix_of(EDGES)
    matrix.data[5] *= 1 + 1e-13
    assert not kith.Graph(matrix).directed
    matrix.data[5] *= 2
    with notes("not symmetric"):
        assert kith.Graph(matrix).directed
    assert kith.Graph(matrix_of(EDGES), directed=True).edge_count == 2 * len(EDGES)


def test_a_loop_counts_twice():
    assert kith.modularity(sparse.csr_array([[True, True], [True, False]]), [0, 1]) == -0.125


def test_names():
    matrix, names = matrix_of(EDGES), [f"cell {v}" for v in range(150)]
    expected = [{names[v] for v in members} for members in leiden(matrix)]
    assert leiden(kith.Graph(matrix, nodes=pd.Index(names))).communities == expected
    assert leiden(pd.DataFrame(matrix.toarray(), names, names)).communities == expected
    with pytest.raises(ValueError, match="3 names for a matrix of 150"):
        kith.Graph(matrix, nodes=["a", "b", "c"])


def test_a_rectangular_matrix_needs_bipartite():
    ratings = sparse.csr_array([[1, 1, 0, 0, 0], [1, 1, 0, 0, 0], [0, 0, 1, 1, 1]])
    with pytest.raises(ValueError, match="must be square"):
        leiden(ratings)
    found = leiden(ratings, bipartite=True)
    assert found.communities[1] == {("left", 2), ("right", 2), ("right", 3), ("right", 4)}
    assert found.to_frame()["side"].tolist() == ["left"] * 3 + ["right"] * 5


@pytest.mark.parametrize("index", [np.int32, np.int64])
@pytest.mark.parametrize(
    ("array", "place", "value", "cause"),
    [
        ("indices", 0, 150, "does not fit"),
        ("indices", -1, -1, "does not fit"),
        ("indptr", 0, 1, "must start with 0"),
        ("indptr", 7, -5, r"indptr\[7\] is -5"),
        ("indptr", -1, 10**9, r"indptr\[150\] is 1000000000"),
        ("data", 0, np.nan, "edge 0 - .* has weight nan"),
        ("data", 0, np.inf, "has weight inf"),
        ("data", 0, -1, "signed"),
    ],
)
def test_damaged_arrays(index, array, place, value, cause):
    matrix = matrix_of(EDGES, index)
    getattr(matrix, array)[place] = value
    with pytest.raises(ValueError, match=cause):
        leiden(matrix)


def test_an_id_whose_low_half_fits():
    matrix = matrix_of(EDGES, np.int64)
    matrix.indices[-1] += 2**32
    with pytest.raises(ValueError, match="does not fit"):
        leiden(matrix)


@pytest.mark.parametrize("array", ["indptr", "indices", "data"])
def test_short_arrays(array):
    matrix = matrix_of(EDGES)
    setattr(matrix, array, getattr(matrix, array)[:-1])
    with pytest.raises(ValueError, match="indptr"):
        leiden(matrix)


def test_other_refusals():
    with pytest.raises(TypeError, match="real numbers"):
        leiden(matrix_of(EDGES).astype(complex))
    with pytest.raises(ValueError, match="too large"):
        leiden(sparse.coo_array((2**33, 2**33)))
    with pytest.raises(ValueError, match="weight does not apply"):
        leiden(matrix_of(EDGES), weight="length")
    with pytest.raises(ValueError, match="signed"):
        kith.lpa(kith.Graph(-matrix_of(EDGES), signed=True))


def test_a_callback_cannot_change_the_arrays():
    matrix = matrix_of(EDGES)
    with pytest.raises(ValueError, match="read-only"):
        leiden(matrix, progress=lambda _: matrix.indices.fill(2**30))


@with_notes
@pytest.mark.parametrize("nodes", [0, 1, 5])
@pytest.mark.parametrize("method", kith.methods(), ids=lambda method: method.name)
def test_no_edges(method, nodes):
    tags = {"tags": [[]] * nodes} if method.name == "tag-cut" else {}
    found = kith.detect(sparse.csr_array((nodes, nodes)), method.name, **tags)
    assert (len(found.membership), found.modularity) == (nodes, 0)
    assert len(found.to_frame()) == found.membership_matrix.nnz == sum(map(len, found))
    assert f"of {nodes} node" in repr(found)
