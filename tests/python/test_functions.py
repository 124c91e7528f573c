"""The functions that the table makes: their arguments, notes, stubs and manual."""

import importlib.metadata
import inspect
import pickle
import re
import subprocess
import sys
from pathlib import Path

import kith
import numpy as np
import pytest
from kith._stub import stub
from support import HALVES, TRIANGLES, notes, tagged_triangles, with_notes

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "python.md"


@with_notes
@pytest.mark.parametrize("method", kith.methods(), ids=lambda method: method.name)
def test_a_function_for_each_row(method):
    function = getattr(kith, method.name.replace("-", "_"))
    keywords = list(inspect.signature(function).parameters.values())[1:]
    assert [keyword.name for keyword in keywords][: len(method.options)] == list(method.options)
    assert method.summary in function.__doc__
    assert pickle.loads(pickle.dumps(function)) is function
    graph, defaults = tagged_triangles(), {k.name: k.default for k in keywords}
    assert function(graph, **defaults) == kith.detect(graph, method.name)


def test_the_stub_follows_the_table():
    shipped = Path(kith.__file__).with_suffix(".pyi").read_text()
    assert shipped == stub(), "run: python -m kith._stub > apps/python/kith/__init__.pyi"


def test_the_extensions_stub_names_what_it_has():
    text = Path(kith.__file__).with_name("_core.pyi").read_text()
    declared = re.findall(r"^(?:def |class )?([A-Za-z]\w*)[:(]", text, re.MULTILINE)
    assert sorted(declared) == [name for name in dir(kith._core) if not name.startswith("_")]


def test_public_names():
    assert [name for name in dir(kith) if not name.startswith("_")] == kith.__all__
    assert [name for name in kith.__all__ if not getattr(kith, name).__doc__] == []
    assert kith.__version__ == importlib.metadata.version("kith-graph")


def test_numpy_alone_is_imported():
    script = "import sys, kith; kith.leiden([(0, 1)]).communities; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"numpy", "scipy", "pandas", "networkx", "igraph"} & set(loaded) == {"numpy"}


def test_numpys_scalars_are_values():
    options = {"k": np.int8(2), "resolution": np.float32(1), "levels": np.True_}
    assert kith.leiden(TRIANGLES, seed=np.uint64(2**64 - 1), **options).communities == HALVES


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"method": "louvain"}, ValueError, "leiden is its successor"),
        ({"resolution": -1}, ValueError, "resolution is -1, but must be at least 0"),
        ({"resolution": np.nan}, ValueError, "finite"),
        ({"resolution": 10**400}, ValueError, "too large"),
        ({"k": 7}, ValueError, "k is 7, but must be from 1 to the node count, 6"),
        ({"k": 10**30}, ValueError, "k is"),
        ({"objective": "best"}, ValueError, "one of modularity, cpm"),
        ({"seed": -1}, ValueError, "seed is -1"),
        ({"threads": -1}, ValueError, "threads is -1"),
        ({"fix": True}, ValueError, "fix needs start"),
        ({"start": [0]}, ValueError, "start has 1 labels"),
        ({"method": "tag_cut"}, ValueError, "needs the option tags"),
        ({"method": "tag_cut", "tags": {1: ["x"]}}, ValueError, "no user in common"),
        ({"method": "tag_cut", "tags": {"a": "jazz"}}, TypeError, "list or set of strings"),
        ({"method": 3}, TypeError, "method must be a string"),
        ({"alpha": 1}, TypeError, "alpha does not apply to leiden, which takes resolution"),
        ({"resolution": "2"}, TypeError, "resolution must be a number, not str"),
        ({"k": 2.0}, TypeError, "k must be a whole number"),
        ({"k": True}, TypeError, "k must be a whole number"),
        ({"levels": 1}, TypeError, "levels must be True or False"),
        ({"threads": None}, TypeError, "threads must be a whole number"),
        ({"progress": True}, TypeError, "progress must be a function"),
    ],
)
def test_bad_options(options, error, cause):
    with pytest.raises(error, match=cause):
        kith.detect(TRIANGLES, **options)


@pytest.mark.parametrize(
    ("graph", "options", "note"),
    [
        (TRIANGLES, {"method": "lpa", "max_iterations": 0}, "iteration cap"),
        (TRIANGLES, {"objective": "cpm", "resolution": 2}, "every node is alone"),
        (TRIANGLES, {"use_direction": True}, "changes nothing"),
        (TRIANGLES, {"start": {"a": 0, "z": 1}}, "1 node that the graph lacks, such as 'z'"),
        ([(0, 1), (2, 3)], {"k": 1}, "more components"),
        ([(0, 1), (2, 3)], {"min_size": 3}, "2 communities stay below min_size"),
        ([(0, 1, 2.5)], {"method": "similarity"}, "weights only choose the cut"),
    ],
)
def test_notes(graph, options, note):
    with notes(note):
        kith.detect(graph, **options)


def test_the_map_equation_and_its_measure():
    arcs = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3), (5, 0), (1, 4)]
    for use in (False, True):
        found = kith.map_equation(arcs, directed=use, use_direction=use, effort="fast")
        scored = kith.codelength(arcs, found, directed=use, use_direction=use)
        assert found.codelength == pytest.approx(scored)


def test_the_manuals_example():
    scope = {}
    for block in re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL):
        exec(block, scope)
    assert kith.ami(kith.auto(kith.knn_graph(scope["points"])), scope["types"]) > 0.95


def test_the_readmes_example():
    scope = {}
    exec(
        re.search(r"```python\n(.*?)```", (MANUAL.parents[1] / "README.md").read_text(), re.S)[1],
        scope,
    )
    assert len(scope["found"]) == 2
