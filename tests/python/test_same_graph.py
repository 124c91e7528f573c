"""The same data gives one graph as a file and as an object, and what kith writes reads back."""

import json
import random
import subprocess

import igraph
import kith
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import threadpoolctl
from scipy import sparse
from support import with_notes

pytestmark = with_notes
LAYOUTS = [
    {"source": "u", "target": "v"},
    {"id": "edge", "from": "u", "to": "v", "Weight": "w"},
    {"subject": "u", "predicate": "kind", "object": "v"},
    {"when": "date", "who": "u", "whom": "v"},
    {"edge": "edge", "a": "u", "b": "v", "type": "kind"},
    {"gene1": "u", "gene2": "v", "combined_score": "w"},
    {"column_1": "u", "column_2": "v", "column_3": "w"},
    {"weight": "w", "Target": "v", "Source": "u", "Type": "direction"},
]


def summary(graph):
    ends = [[str(graph.nodes[v]) for v in edge] for edge in graph.edges]
    return ends, graph.directed, None if graph.weights is None else graph.weights.tolist()


@pytest.mark.parametrize("layout", LAYOUTS, ids=",".join)
@pytest.mark.parametrize("seed", range(6))
def test_a_table_is_one_graph_in_every_form(layout, seed, tmp_path):
    draw, count = random.Random(seed), [5, 60, 400][seed % 3]
    name = (lambda v: v) if seed % 2 else "n{}".format
    ends = [draw.sample(range(count // 2 + 2), 2) for _ in range(count)]
    values = {
        "u": [name(u) for u, _ in ends],
        "v": [name(v) for _, v in ends],
        "w": [draw.randrange(1, 99) / 8 for _ in ends],
        "edge": [f"e{row}" for row in range(count)],
        "kind": [draw.choice(["likes", "knows"]) for _ in ends],
        "date": [f"2024-01-{draw.randrange(10, 29)}" for _ in ends],
        "direction": ["Directed", *(draw.choice(["Directed", "Undirected"]) for _ in ends[1:])],
    }
    columns = {title: values[held] for title, held in layout.items()}
    frame = pd.DataFrame(columns)
    frame.to_csv(tmp_path / "edges.csv", index=False)
    expected = summary(kith.read_graph(tmp_path / "edges.csv", header=True))
    assert {frozenset(edge) for edge in expected[0]} == {
        frozenset(str(name(v)) for v in edge) for edge in ends
    }
    for table in (
        frame,
        pl.DataFrame(columns),
        pl.LazyFrame(columns),
        pa.table(columns),
        frame.to_dict("records"),
    ):
        assert summary(kith.Graph(table)) == expected


def test_ends_in_an_index():
    frame = pd.DataFrame({"a": [1, 1, 2, 1], "b": [2, 3, 3, 2], "weight": [1, 2, 3, 4]})
    expected = summary(kith.Graph(frame))
    for table in frame.groupby(["a", "b"]).sum(), frame.groupby(["a", "b"]).weight.sum():
        assert summary(kith.Graph(table)) == expected


def test_doubt_names_the_arguments_that_settle_it():
    with pytest.raises(ValueError, match="source='p' target='q'"):
        kith.Graph(pd.DataFrame({"s": [20, 20, 40], "p": [7, 7, 8], "q": [9, 8, 9]}))


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("g.gexf", nx.write_gexf),
        ("g.adjlist", nx.write_adjlist),
        ("g.json", lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph)))),
        ("g.cyjs", lambda graph, path: path.write_text(json.dumps(nx.cytoscape_data(graph)))),
    ],
)
def test_networkxs_files(name, write, tmp_path):
    graph = nx.les_miserables_graph()
    graph.add_node("alone")
    write(graph, tmp_path / name)
    read = kith.Graph(tmp_path / name)
    assert (set(read.nodes), read.edge_count) == (set(graph), len(graph.edges))
    assert name == "g.adjlist" or read.weights.sum() == graph.size("weight")


def test_networkx_reads_our_gexf(command, tmp_path, data):
    command("detect", data / "netscience.gml", "-o", "found.gexf")
    graph, ours = nx.read_gexf(tmp_path / "found.gexf"), kith.Graph(data / "netscience.gml")
    assert dict(graph.nodes(data="community")) == dict(
        zip(ours.nodes, kith.leiden(ours).membership, strict=True)
    )
    assert graph.size("weight") == pytest.approx(ours.weights.sum())


@pytest.mark.parametrize(("name", "delimiter"), [("out.tsv", "\t"), ("out.csv", ",")])
def test_pandas_polars_and_r_read_our_tables(name, delimiter, command, tmp_path):
    names = sorted(['a"b', '"c"', "d, e", "O'Neil", "f\tg", "h\ni", "#j", "é;中", "k\\l"])
    pd.DataFrame({"source": names[1:], "target": names[:-1]}).to_csv(
        tmp_path / "in.csv", index=False
    )
    command("detect", "in.csv", "-o", name)
    assert pd.read_csv(tmp_path / name, sep=delimiter).node.tolist() == names
    assert pl.read_csv(tmp_path / name, separator=delimiter)["node"].to_list() == names
    script = f'cat(read.{"csv" if delimiter == "," else "delim"}("{name}")$node, sep="|")'
    said = subprocess.run(["Rscript", "-e", script], cwd=tmp_path, capture_output=True, check=True)
    assert said.stdout.decode().split("|") == names


def test_graph_objects_mean_what_their_libraries_do():
    assert kith.Graph(nx.Graph([(0, 1, {"Weight": 3})])).weights.tolist() == [3]
    parallel = nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 3), (2, 3)])
    assert kith.modularity(parallel, [{0, 1}, {2, 3}], weight=None) == pytest.approx(0.3)
    club = igraph.Graph.Famous("Zachary")
    club.vs["name"] = list(range(34))[::-1]
    found = club.community_fastgreedy().as_clustering()
    assert kith.modularity(club, found) == pytest.approx(found.modularity)
    matrix = sparse.csr_array(club.get_adjacency_sparse())
    assert kith.modularity(matrix, found) == pytest.approx(found.modularity)
    column = pd.Series(found.membership, map(str, range(34)))
    assert kith.modularity(matrix, column) == pytest.approx(found.modularity)


def test_rounding_gives_a_matrix_no_direction():
    matrix = np.abs(np.corrcoef(np.random.default_rng(0).normal(size=(40, 9)))).astype(np.float32)
    matrix += np.triu(np.full_like(matrix, 6e-8), 1)
    graph = kith.Graph(matrix)
    assert not graph.directed
    assert graph.weights.sum() == pytest.approx(np.triu(matrix).sum(), 1e-4)


def test_threadpoolctl_limits_the_threads():
    with threadpoolctl.threadpool_limits(1):
        assert kith._network.Reading().threads == 1
