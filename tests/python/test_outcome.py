"""The command and Python give one outcome: every row, column, fact and note."""

import io
import json
import re

import kith
import numpy as np
import pandas as pd
import pytest
from support import flags, weighted_edges, with_notes, written

pytestmark = with_notes
TAGS = {"tags": "hobbies.tags"}
QUICKLY = {"k": 3, "restarts": 1}
NEEDED = {"fgsb": QUICKLY, "link-communities": QUICKLY, "tag-cut": TAGS}
CASES = [(m.name, NEEDED.get(m.name, {})) for m in kith.methods() if m.name != "girvan-newman"] + [
    ("auto", {"levels": True, **TAGS}),
    ("auto", {"k": 3}),
    ("leiden", {"split_above": 3, "levels": True}),
    ("leiden", {"objective": "cpm"}),
    ("leiden", {"use_direction": True, "directed": False}),
    ("leiden", {"min_size": 20, "max_size": 21}),
    ("lpa", {"max_iterations": 1, "start": "start"}),
    ("fgsb", {"max_k": 2, "overlapping": True, "restarts": 1}),
    ("tag-cut", {"expand": True, **TAGS}),
]
# What the command knows of its files and its clock.
OF_THE_COMMAND = re.compile(
    r"nodes|edges|self_loops|directed|weighted|seed|seconds_.*|tags|users_.*|columns_used"
)
START = {"user000": "one", "user050": "two"}


@pytest.fixture
def folder(data, tmp_path, monkeypatch):
    for name in "hobbies.edges", "hobbies.tags":
        (tmp_path / name).symlink_to(data / name)
    written(tmp_path / "start", [("node", "community"), *START.items()])
    monkeypatch.chdir(tmp_path)
    return tmp_path


def as_json(found):
    """A summary has a count or a list where Python has an array."""
    facts = {
        key: getattr(found, key) for key in ("method", "modularity", "iterations", "converged")
    }
    facts |= {"communities": len(found)} | found.details
    for key in "confidence", "shares", "linkage", "inherited":
        facts.pop(key, None)
    summaries = {
        "levels": lambda levels: [len(set(level)) for level in levels],
        "adopted": lambda flags: int(flags.sum()),
        "block_matrix": np.ndarray.tolist,
        "block_communities": lambda numbers: [None if c < 0 else int(c) for c in numbers],
    }
    return facts | {key: f(facts[key]) for key, f in summaries.items() if key in facts}


def as_table(found):
    frame = found.to_frame()
    forms = {
        "strength": lambda x: f"{x:.4f}",
        "confidence": lambda x: f"{np.floor(x * 1000 + 0.5) / 1000:g}",
        "adopted": lambda x: "yes" if x else "no",
        "core_tags": ", ".join,
        "label": lambda x: x or "",
    }
    return [(name, list(map(forms.get(name, str), frame[name]))) for name in frame]


def in_flags(note):
    note = re.sub(r"\b(\w+)=True", r"\1", note)
    return re.sub(r"\b(\w+)='?([\w.]*\w)'?", r"\1 \2", note).replace("_", "-")


def assert_one_outcome(found, table, summary):
    theirs = pd.read_csv(io.StringIO(table), sep="\t", dtype=str, keep_default_na=False)
    theirs = theirs[theirs.community != ""]
    if "strength" in theirs:
        theirs = theirs.assign(strength=[f"{float(x):.4f}" for x in theirs.strength])
    assert as_table(found) == [(name, list(theirs[name])) for name in theirs]

    notes = [n for n in summary.pop("notes") if not n.startswith("start: ")]
    assert list(map(in_flags, found.notes)) == [
        re.sub(r"(?<= )--?(?=\w)|^--", "", n) for n in notes
    ]
    if "levels" not in found.details:  # leiden's are kept only on request
        summary.pop("levels", None)
    assert as_json(found) == {k: v for k, v in summary.items() if not OF_THE_COMMAND.fullmatch(k)}


@pytest.mark.parametrize("by_size", [False, True])
@pytest.mark.parametrize(("method", "options"), CASES)
def test_every_method(method, options, by_size, command, folder):
    options = options | {"by_size": True} if by_size else options
    table = command("detect", "hobbies.edges", "-a", method, *flags(options), "--summary", "json")
    given = options | {"start": START} if "start" in options else options
    found = kith.detect("hobbies.edges", method, **given)
    assert_one_outcome(found, table, json.loads((folder / "json").read_text()))


@pytest.mark.parametrize("method", ["girvan-newman", "clique-percolation"])
def test_weights_that_go_unused_and_edges_that_repeat(method, command, folder):
    edges = weighted_edges(40)
    written(folder / "graph", np.vstack([edges, edges[:2]]))
    table = command("detect", "graph", "-a", method, "--summary", "json")
    found = kith.detect(kith.read_graph(folder / "graph"), method)
    assert len(found.notes) == 2
    assert_one_outcome(found, table, json.loads((folder / "json").read_text()))


@pytest.mark.parametrize("options", [{}, {"k": 3}])
def test_the_report(options, command, folder):
    command("report", folder / "hobbies.edges", *flags(options), "-o", "theirs.html")
    kith.auto(folder / "hobbies.edges", **options).report("ours.html")
    page = (folder / "theirs.html").read_text()
    assert "auto uses its undirected form" in page
    assert ('"agreement":null' in page) == ("k" in options)
    assert (folder / "ours.html").read_text() == page
