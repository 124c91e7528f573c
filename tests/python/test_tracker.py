import copy
import datetime
import pickle
from itertools import pairwise
from pathlib import Path

import kith
import numpy as np
import pytest
from support import HALVES, TRIANGLES


def test_edits_commits_and_the_result(tmp_path):
    tracker = kith.Tracker(TRIANGLES)
    assert tracker.result().communities == HALVES
    tracker.add_edges([("x", "y", 2.5), ("y", "z"), ("z", "x")])
    tracker.remove_nodes(["a"])
    assert ("x" in tracker, "a" in tracker, tracker.community_of("a")) == (True, False, 0)
    with pytest.raises(ValueError, match="not committed"):
        tracker.result()
    changes = tracker.commit()
    assert changes.moves == [("a", 0, None), ("x", None, 2), ("y", None, 2), ("z", None, 2)]
    assert changes.events == [kith.Event("born", [], [2])]
    assert tracker.commit() == ([], [])
    found = tracker.result()
    assert dict(zip(found.nodes, found.membership, strict=True))["z"] == 2
    edges = [(*edge, 1) for edge in TRIANGLES if "a" not in edge]
    edges += [("x", "y", 2.5), ("y", "z", 1), ("z", "x", 1)]
    assert found.modularity == pytest.approx(kith.modularity(edges, found))
    found.report(tmp_path / "page.html")


def test_it_starts_as_leiden_does_with_the_same_options():
    graph = kith.load("football")
    for options in {"resolution": 2}, {"objective": "cpm", "resolution": 0.2}, {"split_above": 6}:
        assert kith.Tracker(graph, **options).result() == kith.leiden(graph, **options)
    tracker = kith.Tracker(graph, split_above=6)
    assert max(len(tracker.communities_of(node)) for node in graph.nodes) > 1


def test_an_error_leaves_it_as_it_was():
    tracker = kith.Tracker([(1, 2), (2, 3)])
    before = pickle.dumps(tracker)
    for edit, items, message in (
        (tracker.remove_edges, [(1, 2), (1, 3)], "the edge from 1 to 3 is not in the graph"),
        (tracker.remove_edges, [(1, 2), (2, 1)], "listed twice"),
        (tracker.remove_nodes, [1, "1"], "'1' is not in the graph"),
        (tracker.add_edges, [(7, 8), (8, 9, -1)], "needs signed=True"),
        (tracker.add_edges, [(7, 8), (8, float("nan"))], "NaN"),
    ):
        with pytest.raises(ValueError, match=message):
            edit(items)
    with pytest.raises(TypeError, match="an edge must be"):
        tracker.add_edges(("ab", "cd"))
    assert pickle.dumps(tracker) == before


def test_nodes_keep_their_types_through_a_file(tmp_path):
    nodes = [1, "1", -2, 2.5, ("a", (1, b"b")), "line\nbreak", "\x01"]
    tracker = kith.Tracker()
    tracker.add_edges(pairwise(nodes))
    tracker.add_edges(np.array([[1, -2]]))
    tracker.save(tmp_path / "saved")
    loaded = kith.Tracker.load(tmp_path / "saved")
    assert loaded.commit() == tracker.commit()
    assert list(loaded.result().nodes) == nodes
    assert loaded.community_of(np.float64(1)) == loaded.community_of(1)
    stored = kith.Tracker.load(Path(__file__).parents[1] / "released/1.3/tracker.kith")
    assert "new" in stored


def test_other_objects_need_pickle(tmp_path):
    day = datetime.date(2020, 1, 2)
    tracker = kith.Tracker([(day, "a")])
    with pytest.raises(TypeError, match="pickle can"):
        tracker.save(tmp_path / "saved")
    assert copy.deepcopy(tracker).result().communities == [{day, "a"}]


def test_it_can_start_empty_with_direction_or_sides():
    tracker = kith.Tracker(use_direction=True)
    tracker.add_edges([("a", "b")])
    with pytest.raises(ValueError, match="not in the graph"):
        tracker.remove_edges([("b", "a")])
    tracker = kith.Tracker(bipartite=True)
    with pytest.raises(ValueError, match="one side"):
        tracker.add_edges(TRIANGLES)
