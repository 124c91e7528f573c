from datetime import timedelta

import kith
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import HALVES, TRIANGLES, matrix_of, notes, rows, weighted_edges, with_notes

EDGES = [weighted_edges(60, seed) for seed in range(3)]
KINDS = ["work", "lunch", "rivals"]
TABLE = (
    pd.concat(
        pd.DataFrame(edges, columns=["source", "target", "weight"]).assign(kind=kind)
        for edges, kind in zip(EDGES, KINDS, strict=True)
    )
    .astype({"source": int, "target": int})
    .reset_index(drop=True)
)
DAYS = dict(zip(KINDS, pd.to_datetime(["2024-01-09", "2024-01-10", "2024-02-01"]), strict=True))
TIMED = TABLE.assign(kind=TABLE.kind.map(DAYS)).rename(columns={"kind": "time"})


@with_notes
def test_every_form_of_layers_gives_the_commands_answer(answer, tmp_path):
    TABLE.to_csv(tmp_path / "ties.csv", index=False)
    flags = "--multiplex", "kind", "--layer-weights", "rivals=-0.5"
    expected, summary = answer("detect", "ties.csv", *flags)
    weights = {"layer_weights": {"rivals": -0.5}}
    multigraph = nx.MultiGraph()
    multigraph.add_nodes_from(range(60))
    multigraph.add_edges_from((u, v, {"weight": w, "kind": k}) for u, v, w, k in TABLE.values)
    graphs = dict(zip(KINDS, EDGES, strict=True))
    for found in [
        kith.leiden(TABLE, multiplex="kind", **weights),
        kith.leiden(TABLE, multiplex=4, **weights),
        kith.leiden(TABLE.values.tolist(), multiplex=4, **weights),
        kith.leiden(tmp_path / "ties.csv", multiplex="kind", **weights),
        kith.leiden(multigraph, multiplex="kind", **weights),
        kith.leiden(multiplex=graphs, **weights),
        kith.multiplex({kind: matrix_of(edges) for kind, edges in graphs.items()}, **weights),
    ]:
        assert rows(found) == expected
        assert found.layer_modularity == pytest.approx(summary["layer_modularity"])
    assert kith.quality(TABLE, found, multiplex="kind", **weights) == pytest.approx(found.quality)


@with_notes
def test_slices_give_the_commands_answer(answer, tmp_path):
    TIMED[::-1].to_csv(tmp_path / "contacts.csv", index=False)
    expected, summary = answer("detect", "contacts.csv", "--slices", "time", "--by-size")
    for found in [
        kith.slices(EDGES, by_size=True),
        kith.leiden(TIMED, slices="time", slice_width=timedelta(days=1), by_size=True),
        kith.leiden(TIMED[::-1], slices="time", by_size=True),
    ]:
        assert rows(found) == expected
        assert [(e.kind, list(map(str, e.after))) for e in found.events] == [
            (event["kind"], event["to"]) for event in summary["events"]
        ]
    assert found.slices == sorted(DAYS.values())
    for given in found, found.to_frame():
        assert kith.quality(TIMED, given, slices="time") == pytest.approx(summary["quality"])
    assert kith.leiden(TIMED, slices="time", slice_width="1mo").slices == ["2024-01", "2024-02"]


@with_notes
def test_categories_and_durations_keep_their_order():
    months = pd.Categorical(
        TABLE.kind.map(dict(zip(KINDS, ["Jan", "Nov", "Dec"], strict=True))),
        ["Oct", "Nov", "Dec", "Jan"],
        ordered=True,
    )
    assert kith.leiden(TABLE.assign(kind=months), slices="kind").slices == ["Nov", "Dec", "Jan"]
    elapsed = TIMED.assign(time=TIMED.time - TIMED.time.min())
    assert kith.leiden(elapsed, slices="time", slice_width="1w").slices == ["0", "1814400"]


def test_a_node_may_be_missing_from_a_slice():
    found = kith.slices({"spring": TRIANGLES, "summer": TRIANGLES[4:], "autumn": TRIANGLES})
    assert found.by_slice.tolist() == [
        [0, 0, 0, 1, 1, 1],
        [-1, -1, -1, 1, 1, 1],
        [0, 0, 0, 1, 1, 1],
    ]
    assert (found.at("summer"), found.events) == (dict.fromkeys("def", 1), [])
    assert kith.quality([TRIANGLES] * 2, HALVES, slices=True, coupling=0) == pytest.approx(5 / 14)


def test_sizes_and_splits():
    sizes = dict.fromkeys("abcdef", 1) | {"a": 3}
    assert {"a"} in kith.leiden(TRIANGLES, node_sizes=sizes, max_size=3).communities
    assert kith.quality(TRIANGLES, HALVES, objective="cpm", node_sizes=sizes) == 6 - 10 - 3
    with notes("node_sizes changes nothing"):
        kith.leiden(TRIANGLES, node_sizes=sizes)
    found = kith.leiden(kith.load("karate"), split_above=10, levels=True)
    assert (found.sizes.max() <= 10, np.array_equal(found.levels[0], found.membership)) == (
        True,
        True,
    )


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        (TABLE, {"multiplex": "kind", "slices": "kind"}, "cannot be combined with slices"),
        (TABLE, {"coupling": 1}, "coupling needs slices"),
        (TABLE, {"multiplex": "sort"}, "there is no column 'sort'"),
        (TABLE, {"multiplex": "kind", "layer_weights": {"play": 2}}, "names 'play'"),
        (TABLE.replace("lunch", None), {"multiplex": "kind"}, "has no value for multiplex"),
        (TABLE, {"multiplex": "kind", "layer_weights": [1, 2, 3]}, "must be a mapping"),
        (TIMED, {"slices": "time", "k": 2}, "slices cannot be combined with k"),
        (TIMED, {"slices": "time", "slice_width": 5}, "slice_width= needs a unit"),
        (TRIANGLES, {"node_sizes": [1] * 5, "max_size": 3}, "5 labels for 6 nodes"),
    ],
)
def test_bad_layers(graph, options, cause):
    with pytest.raises(ValueError, match=cause):
        kith.leiden(graph, **options)
