"""pandas tables that are more than the edges."""

import io

import kith
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import notes, with_notes

NOVEL = nx.les_miserables_graph()


def weights(graph):
    return {(frozenset(map(str, ends)), w) for *ends, w in graph.to_frame().itertuples(index=False)}


def reread(frame, **options):
    return pd.read_csv(io.StringIO(frame.to_csv()), **options)


@pytest.mark.parametrize(
    "indexed",
    [
        reread,
        pd.DataFrame.reset_index,
        lambda f: reread(reread(f)),
        pd.DataFrame.itertuples,
        pd.DataFrame.to_records,
    ],
)
def test_an_old_index_is_no_source(indexed):
    with notes("index"):
        graph = kith.Graph(indexed(nx.to_pandas_edgelist(NOVEL, "a", "b")))
    assert weights(graph) == weights(kith.Graph(NOVEL))


def test_an_index_that_holds_the_sources():
    assert kith.Graph(pd.DataFrame({"index": [0, 1], "b": [1, 2]})).edge_count == 2


@with_notes
@pytest.mark.parametrize("graph", [NOVEL, nx.karate_club_graph()])
@pytest.mark.parametrize(
    "change",
    [
        lambda f: f[::-1],
        reread,
        lambda f: reread(f, index_col=0),
        lambda f: reread(f.rename_axis("gene")),
        lambda f: f.reset_index(drop=True),
        lambda f: f.convert_dtypes(),
        lambda f: f.mask(np.eye(len(f), dtype=bool)),
    ],
)
def test_an_adjacency_table_goes_by_its_labels(graph, change):
    table = change(nx.to_pandas_adjacency(graph))
    assert weights(kith.Graph(table)) == weights(kith.Graph(graph))


def test_a_cross_table():
    table = pd.crosstab(pd.Series([*"aabb"], name="user"), pd.Series([*"xxxy"], name="item"))
    edges = [("a", "x", 2), ("b", "x", 1), ("b", "y", 1)]
    assert weights(kith.Graph(table, bipartite=True)) == weights(kith.Graph(edges))
    with pytest.raises(ValueError, match="bipartite=True"):
        kith.Graph(table)


@pytest.mark.parametrize("rows", [range(10, 15), [*"abcde"]])
@pytest.mark.parametrize("change", [lambda f: f, pd.DataFrame.to_numpy])
def test_a_table_of_who_has_what(rows, change):
    table = pd.DataFrame(np.tri(5, 4, dtype=int), rows, [*"wxyz"])
    graph = kith.Graph(change(table), bipartite=True)
    assert (len(graph.nodes), graph.edge_count) == (9, 14)


def test_a_small_adjacency_table_and_wide_rows_of_edges():
    assert kith.Graph(nx.to_pandas_adjacency(nx.path_graph(3))).edges.tolist() == [[0, 1], [1, 2]]
    ratings = pd.DataFrame([[7, 1, 5, 99], [8, 1, 3, 99]], columns=["user", "item", "stars", "day"])
    assert kith.Graph(ratings, bipartite=True, weight=None).nodes == (7, 8, 1)


@pytest.mark.parametrize(
    "change",
    [
        lambda f: f.to_dict("records"),
        lambda f: f.itertuples(index=False),
        lambda f: f.to_records(index=False),
        lambda f: f.astype("category"),
    ],
)
def test_records_go_by_their_fields(change):
    table = nx.to_pandas_edgelist(NOVEL)[["weight", "target", "source"]]
    assert weights(kith.Graph(change(table))) == weights(kith.Graph(NOVEL))


def test_pandas_own_missing_value():
    with notes("only the 4 nodes"):
        assert kith.nmi(pd.array([0, 0, 1, 1, None], "Int64"), [0, 0, 1, 1, 0]) == 1
    with pytest.raises(ValueError, match="lacks one of its nodes"):
        kith.Graph([("a", pd.NA)])


def test_a_column_beside_a_matrix_in_either_order():
    found = kith.leiden(nx.to_scipy_sparse_array(NOVEL))
    column = pd.Series(found.membership, list(NOVEL))
    assert kith.nmi(column, found) == kith.nmi(found, column) == 1


def test_names_that_look_alike():
    with notes("look alike"):
        assert len(kith.Graph(pd.DataFrame({"source": [1, 2], "target": ["2", "1"]})).nodes) == 4


def test_networkxs_edges_with_their_data():
    assert weights(kith.Graph(list(NOVEL.edges(data=True)))) == weights(kith.Graph(NOVEL))
