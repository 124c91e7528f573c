"""What Python users of earlier releases wrote or stored still works.

See tests/released/README.md.
"""

import inspect
import json
import pickle
from pathlib import Path

import kith
import pandas as pd
import pytest

RELEASED = Path(__file__).resolve().parents[2] / "tests" / "released"
GRAPH = RELEASED / "1.0" / "input.csv"
NAMES = {
    (release, name): then
    for release in ("1.1", "1.2")
    for name, then in json.loads((RELEASED / release / "python.json").read_text()).items()
}
STORED = pickle.loads((RELEASED / "1.1" / "results.pickle").read_bytes())
for name, stored in pickle.loads((RELEASED / "1.2" / "results.pickle").read_bytes()).items():
    STORED[f"{name} of 1.2"] = stored


@pytest.mark.parametrize(("release", "name"), NAMES)
def test_a_name_keeps_its_members_and_arguments(release, name):
    value, then = getattr(kith, name), NAMES[release, name]
    assert set(then.get("members", [])) <= set(dir(value))
    if "parameters" not in then:
        return
    now = inspect.signature(value).parameters
    for place, (argument, kind, default) in enumerate(then["parameters"]):
        own = now[argument]
        assert (own.kind.name, None if own.default is own.empty else repr(own.default)) == (
            kind,
            default,
        ), argument
        assert not kind.startswith("POSITIONAL") or list(now)[place] == argument
    added = now.keys() - {argument for argument, _, _ in then["parameters"]}
    required = {own.name for own in now.values() if own.default is own.empty}
    assert all(now[new].kind.name.startswith("VAR") for new in added & required)


@pytest.mark.parametrize("name", STORED)
def test_a_pickled_result_is_whole(name):
    found, then = STORED[name]
    pd.testing.assert_frame_equal(found.to_frame(), pd.DataFrame(then["frame"]), check_dtype=False)
    assert {key: value for key, value in then.items() if key != "frame"} == {
        "nodes": list(found.nodes),
        "communities": found.communities,
        "membership": found.membership.tolist(),
        "strengths": found.membership_matrix.toarray().tolist(),
        "modularity": found.modularity,
        "details": sorted(found.details),
    }
    assert f"modularity {found.modularity:.4f}" in repr(found)
    assert "<table" in found._repr_html_()


@pytest.mark.parametrize("name", ["auto", "auto of 1.2", "leiden", "copra", "tag-cut", "update"])
def test_a_pickled_result_makes_a_report(name, tmp_path):
    STORED[name][0].report(tmp_path / "page.html", graph=GRAPH)
    assert "宝玉" in (tmp_path / "page.html").read_text(encoding="utf-8")


@pytest.mark.filterwarnings("ignore:.*'7' and '007' look alike")
def test_a_pickled_result_is_updated():
    found = STORED["leiden"][0]
    assert kith.update(GRAPH, found, since=GRAPH).communities == found.communities
