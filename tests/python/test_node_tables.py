"""Node tables, tags in their other forms, and tables of edges and times that mislead."""

from datetime import UTC, datetime, timedelta, timezone

import igraph
import kith
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::kith.KithWarning")

PATH = [(1, 2), (2, 3)]
STAFF = {"floor": [1, 1, None, 2], "who": [3, 2, 1, 9], "dept": ["x", "y", "y", "z"]}


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame(STAFF),
        pd.DataFrame(STAFF).set_index("who"),
        pl.DataFrame(STAFF),
        pa.table(STAFF),
    ],
)
def test_a_node_table_gives_attributes_and_lone_nodes(table):
    graph = kith.Graph(PATH, node_table=table)
    assert graph.nodes == (1, 2, 3, 9)
    assert graph.attributes == {
        "floor": {2: "1", 3: "1", 9: "2"},
        "dept": {1: "y", 2: "y", 3: "x", 9: "z"},
    }


def test_a_node_table_may_be_a_file_or_be_refused(tmp_path):
    (tmp_path / "nodes.csv").write_text("id,dept\n1,x\n2,y\n")
    (tmp_path / "edges.csv").write_text("1,2\n2,3\n")
    graph = kith.read_graph(tmp_path / "edges.csv", node_table=tmp_path / "nodes.csv")
    assert graph.attributes == {"dept": {"1": "x", "2": "y"}}
    assert any("1 node has no row" in note for note in kith.leiden(graph).notes)
    with pytest.raises(ValueError, match="no node of this"):
        kith.Graph([("a", "b")], node_table=pd.DataFrame(STAFF))
    with pytest.raises(TypeError, match="node_table"):
        kith.leiden(PATH, node_table=[1, 2])


def test_a_node_table_adds_nodes_to_layers():
    edges = pd.DataFrame({"from": [1, 2], "to": [2, 3], "kind": ["a", "b"]})
    found = kith.leiden(edges, multiplex="kind", node_table=pd.DataFrame(STAFF))
    assert len(found.membership) == 4


def two_groups():
    graph = nx.barbell_graph(6, 0)
    nx.set_node_attributes(graph, {v: "x" if v < 6 else "y" for v in graph}, "dept")
    return graph, pd.Series(dict(graph.nodes(data="dept")), name="dept")


def test_tags_take_every_form_of_an_attribute():
    graph, dept = two_groups()
    given = [
        {"tags": "dept"},
        {"tags": ["dept"]},
        {"tags": dept},
        {"tags": dept.to_frame()},
        {"tags": {v: {"dept": value} for v, value in dept.items()}},
        {"tags": pd.DataFrame({"user": dept.index, "tag": "dept=" + dept})},
        {"tags": "team", "node_table": dept.rename("team").to_frame()},
    ]
    for options in given:
        name = "team" if "node_table" in options else "dept"
        assert kith.auto(graph, **options).core_tags == [[f"{name}=x"], [f"{name}=y"]]
    with pytest.raises(ValueError, match="none of the attributes"):
        kith.auto(graph, tags="age", node_table=dept)


def test_features_may_name_attributes():
    graph, _ = two_groups()
    table = pd.DataFrame({"id": range(12), "age": [20, 21, 22] * 2 + [60, 61, 62] * 2})
    named = kith.auto(graph, features=["age"], node_table=table)
    assert named.details["tags_used"]
    assert list(named.confidence) == list(kith.auto(graph, features=table).confidence)


def test_frames_of_records_and_of_other_tools():
    staff = pd.DataFrame({"id": [1, 2, 3, 4], "name": [*"abcd"], "manager": [None, 1, 1, None]})
    graph = kith.Graph(staff)
    assert (graph.nodes, graph.edges.tolist()) == ((1, 2, 3, 4), [[0, 1], [0, 2]])
    cytoscape = pd.DataFrame({"SUID": [80], "interaction": ["pp"], "name": ["A (pp) B"]})
    assert kith.Graph(cytoscape).nodes == ("A", "B")
    assert kith.Graph(
        pd.DataFrame({"Source": ["a"], "Target": ["b"], "Type": ["Orienté"]})
    ).directed


def slices_of(edges, **options):
    found = kith.leiden(edges, slices="t", **options)
    return list(found.details["slice_modularity"]), found.notes


def test_times_of_every_frame_are_read_alike():
    zone = timezone(timedelta(hours=-5))
    times = [datetime(2024, 1, 3, 21, tzinfo=zone), datetime(2024, 1, 9, tzinfo=zone)]
    frame = pd.DataFrame(
        {"from": ["a", "b"], "to": ["b", "c"], "t": pd.Series(times).dt.as_unit("ns")}
    )
    naive = frame.assign(t=frame.t.dt.tz_convert(UTC).dt.tz_localize(None))
    for table in (frame, pa.table(frame), naive, pl.from_arrow(pa.table(naive)), pa.table(naive)):
        assert slices_of(table, slice_width="1d")[0] == ["2024-01-04", "2024-01-09"]
        assert slices_of(table, slice_width=timedelta(weeks=1))[0] == ["2024-01-01", "2024-01-08"]
    assert any("turned to UTC" in note for note in slices_of(frame, slice_width="1d")[1])
    terms = pd.Categorical(["late", "early"], ["early", "late"], ordered=True)
    assert slices_of(pa.table(frame.assign(t=terms)))[0] == ["early", "late"]


def test_an_edge_is_in_every_slice_that_it_spans():
    edges = pd.DataFrame({"from": [*"ab"], "to": [*"bc"], "t": [1, 3], "end": [3, np.nan]})
    graph = nx.from_pandas_edgelist(edges, "from", "to", ["t", "end"])
    for given in (edges, graph):
        found = kith.leiden(given, slices="t", slice_end="end", slice_width=1)
        assert [sorted(found.at(name)) for name in found.slices] == [[*"ab"], [*"ab"], [*"abc"]]


def test_igraph_slices_are_matched_by_id():
    first = igraph.Graph([(0, 1)], n=3, vertex_attrs={"id": ["a", "b", "c"]})
    second = igraph.Graph([(1, 2)], n=3, vertex_attrs={"id": ["c", "b", "a"]})
    found = kith.slices([first, second])
    assert sorted(found.at(0)) == sorted(found.at(1)) == ["a", "b"]
