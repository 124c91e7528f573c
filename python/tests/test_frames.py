"""pandas tables that are more than the edges."""

import io

import kith
import networkx as nx
import pandas as pd
import pytest
from support import notes, with_notes

NOVEL = nx.les_miserables_graph()


def weights(graph):
    return {(frozenset(map(str, ends)), w) for *ends, w in graph.to_frame().itertuples(index=False)}


def reread(frame, **options):
    return pd.read_csv(io.StringIO(frame.to_csv()), **options)


@pytest.mark.parametrize("indexed", [reread, pd.DataFrame.reset_index])
def test_an_old_index_is_no_source(indexed):
    with notes("index"):
        graph = kith.Graph(indexed(nx.to_pandas_edgelist(NOVEL, "a", "b")))
    assert weights(graph) == weights(kith.Graph(NOVEL))


def test_an_index_that_holds_the_sources():
    assert kith.Graph(pd.DataFrame({"index": [0, 1], "b": [1, 2]})).edge_count == 2


@with_notes
@pytest.mark.parametrize("graph", [NOVEL, nx.karate_club_graph()])
@pytest.mark.parametrize("change", [lambda f: f[::-1], reread, lambda f: reread(f, index_col=0)])
def test_an_adjacency_table_goes_by_its_labels(graph, change):
    table = change(nx.to_pandas_adjacency(graph))
    assert weights(kith.Graph(table)) == weights(kith.Graph(graph))


def test_a_cross_table():
    table = pd.crosstab(pd.Series([*"aabb"], name="user"), pd.Series([*"xxxy"], name="item"))
    edges = [("a", "x", 2), ("b", "x", 1), ("b", "y", 1)]
    assert weights(kith.Graph(table, bipartite=True)) == weights(kith.Graph(edges))
    with pytest.raises(ValueError, match="bipartite=True"):
        kith.Graph(table)


def test_names_that_look_alike():
    with notes("look alike"):
        assert len(kith.Graph(pd.DataFrame({"source": [1, 2], "target": ["2", "1"]})).nodes) == 4


def test_networkxs_edges_with_their_data():
    assert weights(kith.Graph(list(NOVEL.edges(data=True)))) == weights(kith.Graph(NOVEL))
