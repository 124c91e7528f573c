import kith
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from support import notes, rows, with_notes, written

BLOCKS = kith.generate_blocks(nodes=300, blocks=3, degree=14, mixing=0.45, seed=1)
EDGES, TYPES = BLOCKS.edges, BLOCKS.truth.membership
POINTS = (2 * np.eye(3)[TYPES] + np.random.default_rng(0).normal(0, 0.4, (300, 3))).round(2)
FRAME = pd.DataFrame(POINTS, columns=list("xyz"))


@with_notes
def test_every_form_of_features_gives_the_commands_answer(answer, tmp_path):
    FRAME.to_csv(tmp_path / "features.csv")
    graph = written(tmp_path / "edges", EDGES)
    expected, summary = answer("detect", graph, "-a", "auto", "--features", "features.csv")
    assert summary["tags_used"]
    for features in [
        POINTS,
        POINTS.tolist(),
        sparse.coo_array(POINTS),
        dict(enumerate(POINTS)),
        FRAME[::-1],
        FRAME.set_axis(FRAME.index.astype(str)),
        FRAME.assign(node=FRAME.index, kind="cell").sample(frac=1, ignore_index=True),
        tmp_path / "features.csv",
    ]:
        found = kith.auto(EDGES, features=features)
        assert rows(found) == expected
        assert kith.ami(found, TYPES) > 0.9


def test_tags_name_the_communities():
    tags = {v: ["abc"[TYPES[v]], str(v % 7)] for v in range(300)}
    with notes("joined it, without links, such as 300"):
        found = kith.auto(EDGES, tags=tags | {300: ["c"]}, k=3)
    assert (found.tags_used, found.core_tags) == (True, [["a"], ["b"], ["c"]])
    assert found.membership[300] == found.membership[list(TYPES).index(2)]
    with notes("no more than chance"):
        assert not kith.auto(EDGES, tags=[[str(v % 7)] for v in range(300)]).tags_used


@pytest.mark.parametrize(
    ("features", "note"),
    [
        (FRAME.assign(same=1), "the column 'same' is constant"),
        (FRAME.assign(x=FRAME.x.where(FRAME.index > 0)), "the column 'x' has missing values"),
        (FRAME.assign(kind="cell"), "the column 'kind' was not used"),
        (FRAME[1:], "1 node has no row"),
        (pd.concat([FRAME, FRAME[:1].set_axis([999])]), "such as 999"),
    ],
)
def test_notes_on_features(features, note):
    with notes(note):
        kith.auto(EDGES, features=features)


@pytest.mark.parametrize(
    ("features", "cause"),
    [
        (POINTS[1:], "299 rows for 300 nodes"),
        (FRAME.assign(x=["tall", *FRAME.x[1:]]), "'tall' in the column 'x' is not a number"),
        (FRAME.assign(y=np.inf), "infinite in the column 'y'"),
        ([[1, 2], [3]], "differ in length"),
    ],
)
def test_bad_features(features, cause):
    with pytest.raises(ValueError, match=cause):
        kith.auto(EDGES, features=features)
