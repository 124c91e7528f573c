"""Runs a method by name."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _arguments, _core
from ._layering import ARGUMENTS, layer_objective, layering_of
from ._notes import counted, note
from ._request import Request, prepared
from ._result import Result
from ._running import Progress
from ._slices import SlicedResult
from ._table import method_named
from ._types import GraphLike, Reals, Weight


def detect(
    graph: GraphLike,
    method: str = "leiden",
    *,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    **options: Any,
) -> Result:
    """Finds communities by any of `kith.methods()`.

    Args:
        graph: A kith.Graph, or anything that makes one.
        method: Its name, as the command spells it or with underscores.
        weight: The column or attribute of weights; None ignores them.
        directed: Overrides what the graph says.
        seed: The same graph, options and seed give the same result.
        threads: 0 takes every core, or OMP_NUM_THREADS. The result never depends on it.
        progress: Called now and then with a kith.Progress. An exception from it ends the run.
        by_size: Number the communities from the largest down.
        options: The method's own: the command's flags, with underscores.
    """
    seed = _arguments.seed(seed)
    chosen = method_named(method)
    of_layers = {name: options.pop(name, None) for name in ARGUMENTS if chosen.name == "leiden"}
    graph, layering = layering_of(graph, of_layers)
    sliced = layering is not None and layering.sliced
    if sliced and options.get("levels"):
        raise ValueError("slices cannot be combined with levels")
    request = prepared(chosen, graph, options, weight, directed, threads, layering)
    name, network, job = request.method.name, request.network, request.network.job()
    shared = seed, request.threads, job.stop, job.reporter(progress)
    if network.layers is None:
        cover, facts = job.run(_core.detect, network.core, name, request.options, *shared)
        # A method's own modularity saves a pass, but is of the undirected form at its resolution.
        if "modularity" not in facts or facts.get("resolution") != 1 or request.uses_direction:
            facts["modularity"] = request.modularity(cover)
    else:
        goal = request.options | layer_objective(network, of_layers)
        cover, facts = job.run(_core.detect_in_layers, network.layers, sliced, goal, *shared)
        each = dict(zip(network.layer_names, facts.pop("layer_modularity"), strict=True))
        facts["slice_modularity" if sliced else "layer_modularity"] = each
    if inherited := facts.pop("inherited", None):
        labels = dict(enumerate(request.start_labels))
        facts["inherited"] = [labels.get(label) for label in inherited]
    if "objective" in request.method.options:
        facts["objective"] = request.options.get("objective", "modularity")
    found = (
        SlicedResult(network, cover, facts, options)
        if sliced
        else Result(name, network, cover, facts, asked=options)
    )
    found._source = request.source
    if _arguments.flag("by_size", by_size):
        found._number_by_size()
    _note_shortfalls(found, request)
    return found


def note_small(found: Result, min_size: int | None, node_sizes: Reals | None = None) -> None:
    if min_size is None:
        return
    if small := int((np.bincount(found._strongest, node_sizes) < min_size).sum()):
        note(
            f"{counted(small, 'community stays', 'communities stay')} below min_size, being a "
            "small component or having no linked community that it may join"
        )


def _note_shortfalls(found: Result, request: Request) -> None:
    options, details = request.options, found.details
    if not found.converged:
        note("the method was stopped by its iteration cap; max_iterations raises it")
    elif details["stopped"] != "converged":
        note("the graph has more components than k asks for, so the communities are its components")
    note_small(found, options.get("min_size"), options.get("node_sizes"))
    alone = len(found) == len(found.nodes) and request.network.core.edge_count != 0
    if options.get("objective") == "cpm" and alone:
        note(
            "every node is alone: under cpm, resolution is the least density of a community, so "
            "try 0.1 or less"
        )
    if details.get("tags_used") is False:
        given = " and ".join(name for name in ("tags", "features") if name in options)
        note(f"the {given} agree with the links no more than chance, and were not used")
    if details.get("wants_more_groups"):
        note("more groups would fit better; max_k raises the limit")
    if details.get("estimated"):
        note(
            "the outer layers of the similarity were estimated from a sample of the nodes; "
            "exact=True counts them all"
        )
    if details.get("gained_tags") == 0 and options.keys() & {"expand", "theta", "alpha"}:
        note(
            "expansion added no tag: a tag's relations add up to 1, so where users hold several "
            "tags none reaches theta. Try theta=0.05"
        )
