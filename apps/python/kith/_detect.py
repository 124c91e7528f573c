"""Runs a method by name."""

from collections.abc import Callable
from typing import Any

from . import _arguments
from ._layering import ARGUMENTS
from ._notes import collected, mentions, pass_on
from ._request import prepared
from ._result import Result
from ._running import Progress
from ._slices import SlicedResult
from ._table import method_named
from ._types import GraphLike, Weight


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
    node_table: Any = None,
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
        node_table: A data frame or path with a row for each node. `tags` and `features` may then
            name its columns.
        options: The method's own: the command's flags, with underscores.
    """
    shared = weight, directed, seed, threads, progress, by_size
    return detected(graph, method, options, *shared, node_table=node_table)


def detected(
    graph: GraphLike,
    method: str,
    options: dict[str, Any],
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    *,
    accepted: str | None = None,
    node_table: Any = None,
) -> Result:
    """As kith.detect, but it gives no note that advises changing the option `accepted`."""
    seed, by_size = _arguments.seed(seed), _arguments.flag("by_size", by_size)
    chosen = method_named(method)
    of_layers = {name: options.pop(name, None) for name in ARGUMENTS if chosen.name == "leiden"}
    shared = weight, directed, seed, threads
    with collected() as notes:
        request = prepared(
            chosen,
            graph,
            options,
            *shared,
            by_size=by_size,
            of_layers=of_layers,
            node_table=node_table,
        )
        outcome = request.run(progress)
        pass_on(note for note in outcome.notes if not mentions(note, accepted))
    network, details = request.network, outcome.details
    for key in details.keys() & {"layer_modularity", "slice_modularity"}:
        details[key] = dict(zip(network.layer_names, details[key].values(), strict=True))
    if outcome.inherited:
        labels = dict(enumerate(request.start_labels))
        written = sorted(zip(outcome.numbers.tolist(), outcome.inherited, strict=True))
        details["inherited"] = [labels.get(label) for _, label in written]
    found = (
        SlicedResult(network, outcome.cover, details, options)
        if "slices" in details
        else Result(chosen.name, network, outcome.cover, details, asked=options)
    )
    found.notes, found._source, found._columns = notes, request.source, outcome.columns
    found._found_by = outcome.found_by
    if by_size:
        found._renumber(outcome.numbers)
    return found
