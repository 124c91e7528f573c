import pickle

import igraph
import kith
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from support import HALVES, MODULARITY, TRIANGLES, notes, with_notes

# A square whose heavy sides are a - b and c - d.
SQUARE = [("a", "b", 9), ("b", "c", 1), ("c", "d", 9), ("d", "a", 1)]


def listed(graph):
    return sorted(map(tuple, graph.to_frame().to_numpy().tolist()))


@pytest.mark.parametrize(
    "make",
    [
        list,
        iter,
        np.array,
        pd.DataFrame,
        lambda edges: pd.DataFrame(edges, columns=["one", "other"], dtype="category"),
        nx.Graph,
        lambda edges: nx.Graph(edges).edges,
        igraph.Graph.TupleList,
        lambda edges: pickle.loads(pickle.dumps(kith.Graph(edges))),
    ],
)
def test_the_callers_names_come_back(make):
    found = kith.leiden(make(TRIANGLES))
    assert found.communities == HALVES
    assert found.modularity == pytest.approx(MODULARITY)


@with_notes
def test_any_hashable_is_a_name_and_objects_keep_their_order():
    names = [(2, 1), frozenset("x"), 7, "7", 2.5, object()]
    graph = nx.relabel_nodes(nx.Graph(TRIANGLES), dict(zip("abcdef", names, strict=True)))
    graph.add_node("alone")
    found = kith.leiden(graph)
    assert list(found.nodes) == found.to_frame()["node"].tolist() == [*names, "alone"]
    assert found.membership.tolist() == [0, 0, 0, 1, 1, 1, 2]
    assert set(map(frozenset, kith.leiden(list(graph.edges)))) == set(
        map(frozenset, [names[:3], names[3:]])
    )


def test_integers_are_names():
    assert kith.Graph(np.array([[9_000_000_000, 5], [5, -1]])).nodes == (-1, 5, 9_000_000_000)
    assert kith.Graph(np.array([[2**64 - 1, 5]], np.uint64)).nodes == (5, 2**64 - 1)
    assert kith.Graph(np.array([[1, 3], [3, 4]], np.uint8)).edges.tolist() == [[0, 1], [1, 2]]
    found = kith.leiden(kith.Graph([(3, 1)], nodes=range(4)))
    assert found.membership.tolist() == [0, 1, 2, 1]


@pytest.mark.parametrize(
    "make",
    [
        lambda key: pd.DataFrame(SQUARE, columns=["Source", "Target", key]).iloc[:, ::-1],
        lambda key: nx.Graph([(v, u, {key: w}) for v, u, w in SQUARE]),
        lambda key: igraph.Graph.TupleList(SQUARE, edge_attrs=key),
    ],
)
def test_weights(make):
    expected = listed(kith.Graph(SQUARE))
    assert listed(kith.Graph(make("weight"))) == expected
    assert listed(kith.Graph(make("calls"), weight="calls")) == expected
    assert kith.Graph(make("weight"), weight=None).weights is None
    assert kith.Graph(make("weight"), weight=[2] * 4).weights.tolist() == [2] * 4
    assert kith.leiden(make("calls"), weight="calls").modularity == pytest.approx(0.4)
    with pytest.raises(ValueError, match="'typo'"):
        kith.leiden(make("weight"), weight="typo")


def test_an_edge_without_the_attribute_weighs_one():
    assert kith.Graph(nx.Graph([(0, 1, {"weight": 3}), (1, 2)])).weights.tolist() == [3, 1]


def test_weights_in_an_array_of_text():
    assert listed(kith.Graph(np.array(SQUARE))) == listed(kith.Graph(SQUARE))


def test_columns():
    frame = pd.DataFrame({"year": [1, 2], "boss": ["a", "b"], "clerk": ["b", "c"]})
    with notes("'year', was not used"):
        graph = kith.Graph(frame, source="clerk", target="boss", directed=True)
    assert listed(graph) == [("b", "a"), ("c", "b")]


def test_repeats():
    with notes("1 repeated edge merged$"):
        assert listed(kith.Graph([(0, 1), (1, 0), (1, 2)])) == [(0, 1), (1, 2)]
    with notes("weights added"):
        assert kith.Graph([(0, 1, 2), (0, 1, 3)]).weights.tolist() == [5]
    with notes("both directions"):
        assert kith.Graph([(0, 1, 2), (1, 0, 2)]).weights.tolist() == [2]
    with notes("weights added"):
        assert kith.Graph(nx.MultiGraph([(0, 1, {"weight": 2})] * 2)).weights.tolist() == [4]
    with notes("1 edge of weight 0 left out"):
        assert list(kith.Graph([(0, 1, 0), (1, 2, 1)]).nodes) == [0, 1, 2]


@with_notes
def test_parallel_edges_count_each():
    graph = nx.MultiGraph([(0, 1)] * 5 + [(1, 2), (2, 3), (2, 3), (3, 0)])
    halves = [{0, 1}, {2, 3}]
    for given in graph, igraph.Graph(list(graph.edges())):
        assert kith.modularity(given, halves) == pytest.approx(2 / 9)
    assert kith.Graph(graph.edges).edge_count == 4


def test_a_two_mode_matrix_that_happens_to_be_symmetric():
    matrix = sparse.csr_array(np.kron(np.eye(2), np.ones((3, 3))))
    assert kith.leiden(matrix, bipartite=True).sizes.tolist() == [6, 6]


def test_direction():
    arcs = nx.DiGraph(TRIANGLES)
    with notes("leiden uses its undirected form unless use_direction=True") as caught:
        assert kith.leiden(arcs).communities == HALVES
    assert caught[0].filename == __file__
    assert kith.leiden(arcs, directed=False).modularity == pytest.approx(MODULARITY)
    directed = kith.leiden(arcs, use_direction=True).modularity
    assert directed == pytest.approx(nx.community.modularity(arcs, HALVES))
    assert kith.Graph(nx.Graph(TRIANGLES), directed=True).edge_count == 14
    assert not kith.Graph(kith.Graph(arcs), directed=False).directed


def test_a_small_adjacency_array_gets_a_note():
    with notes("a row for each edge"):
        kith.Graph(1 - np.eye(2), directed=True)


@pytest.mark.parametrize(
    ("graph", "error", "cause"),
    [
        (None, TypeError, "not NoneType"),
        (7, TypeError, "not int"),
        ({0: [1]}, TypeError, "not dict"),
        ([1, 2], TypeError, "an edge must be"),
        (["ab"], TypeError, "an edge must be"),
        ([([1], 2)], TypeError, "hashable"),
        ([(0, 1, "heavy")], TypeError, "real numbers"),
        (np.ones((5, 2), complex), TypeError, "complex"),
        ([(0, 1), (1, 2, 3)], ValueError, "all edges"),
        ([(0, None)], ValueError, "lacks one of its nodes"),
        ([("a", "b", -1)], ValueError, "edge 'a' - 'b' has weight -1"),
        ([("a", "b", 10**400)], ValueError, "too large"),
        (nx.Graph([("a", "b", {"weight": np.nan})]), ValueError, "edge 'a' - 'b' has weight nan"),
        (np.array([[0.5, 1]]), ValueError, "node 0.5"),
        (np.array([[np.nan, 1]]), ValueError, "node nan"),
        (np.zeros((2, 9)), ValueError, "transpose"),
        (np.zeros(9), ValueError, "shape"),
        (np.zeros((2, 2, 2)), ValueError, "shape"),
        (pd.DataFrame({"source": [1]}), ValueError, "needs sources and targets"),
        (pd.DataFrame({"a": [1, pd.NA], "b": [2, 3]}), ValueError, "row 1 has no node"),
        (igraph.Graph(2, vertex_attrs={"name": ["x", "x"]}), ValueError, "'x' is listed twice"),
    ],
)
def test_bad_graphs(graph, error, cause):
    with pytest.raises(error, match=cause):
        kith.leiden(graph)


def test_bad_settings():
    with pytest.raises(ValueError, match="node 'f', which nodes lacks"):
        kith.Graph(TRIANGLES, nodes=list("abcde"))
    with pytest.raises(ValueError, match="2 weights for 7 edges"):
        kith.Graph(TRIANGLES, weight=[1, 2])
    with pytest.raises(ValueError, match=r"not bipartite: edge '[abc]' - '[abc]'"):
        kith.leiden(nx.Graph(TRIANGLES), bipartite=True)
    with pytest.raises(TypeError, match="directed must be True or False"):
        kith.Graph(TRIANGLES, directed="yes")
