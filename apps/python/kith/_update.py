"""Follows a graph as it changes."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._graph import network_of
from ._inputs.names import places_among, with_sides
from ._listing import Listing, listing, places_in
from ._network import Network
from ._notes import collected, note, pass_on
from ._request import Request, prepared
from ._result import Result
from ._running import Progress
from ._table import method_named
from ._types import CommunitiesLike, GraphLike, Ids, Names, Weight


class Event(NamedTuple):
    """What became of communities in an update, by their labels.

    Attributes:
        kind: "born", "died", "merged" or "split".
        before: The earlier labels; none for a birth.
        after: The later labels; none for a death.
    """

    kind: str
    before: list[Any]
    after: list[Any]


def update(
    graph: GraphLike,
    previous: CommunitiesLike,
    *,
    since: GraphLike | None = None,
    changed: Iterable[Any] | None = None,
    resolution: float | None = None,
    objective: Literal["modularity", "cpm"] | None = None,
    signed: bool | None = None,
    bipartite: bool | None = None,
    use_direction: bool | None = None,
    max_size: int | None = None,
    min_size: int | None = None,
    split_above: int | None = None,
    next_label: int = 0,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Brings earlier communities up to date, and keeps their labels.

    The result's `membership` has those labels, and new communities get whole numbers above them.
    Its `moved` counts the nodes whose label changed, and `events` is a list of kith.Event.

    Args:
        graph: The graph after its edits.
        previous: A result, a mapping, or a label for each node of `since`; without that, for each
            of the graph's first nodes.
        since: The graph before its edits, so that only the nodes that differ are visited.
        changed: Or those nodes: both ends of each edge that was added, removed or reweighted.
        next_label: New communities count on from at least this. A result has its own `next_label`,
            so that from one result to the next no label is used twice.

    The other arguments are kith.leiden's. If `previous` is a result, they are by default as they
    were for that. A result of another method than leiden or auto runs that method again, unless
    `resolution` or `objective` is given.
    """
    if since is not None and changed is not None:
        raise ValueError("since and changed say the same thing; give only one")
    found_by = previous._found_by if isinstance(previous, Result) else None
    reading = {"signed": signed, "bipartite": bipartite, "use_direction": use_direction}
    goal: dict[str, Any] = {"resolution": resolution, "objective": objective}
    goal |= {name: (found_by or {}).get(name) if v is None else v for name, v in reading.items()}
    sizes = {"max_size": max_size, "min_size": min_size, "split_above": split_above}
    goal |= {name: _arguments.count(name, v, least=1) for name, v in sizes.items() if v is not None}
    if found_by is not None:
        found_by = {name: v for name, v in found_by.items() if reading.get(name) is not False}
    seed = _arguments.seed(seed)
    method = replace(method_named("leiden"), name="update")
    details = previous.details if isinstance(previous, Result) else {}
    least = max(_arguments.count("next_label", next_label, bits=63), details.get("next_label", 0))
    with collected() as notes:
        request = prepared(method, graph, goal, weight, directed, seed, threads)
        earlier = listing(previous, "previous", free=True)
        history = _history(request, previous, earlier, since, changed, found_by, least)
        outcome = request.run(progress, history)
        pass_on(outcome.notes)
    as_text = bool(earlier.labels) and all(isinstance(label, str) for label in earlier.labels)
    fresh = outcome.label_names[len(earlier.labels) :]
    names = [*earlier.labels, *(fresh if as_text else map(int, fresh))]
    outcome.details["events"] = [
        Event(kind, [names[label] for label in before], [names[label] for label in after])
        for kind, before, after, _ in outcome.details["events"]
    ]
    labels = [names[label] for label in outcome.inherited]
    found = Result("update", request.network, outcome.cover, outcome.details, labels)
    found.notes, found._source, found._found_by = notes, request.source, outcome.found_by
    found._writes_levels = isinstance(previous, Result) and previous._writes_levels
    return found


def _history(
    request: Request,
    previous: object,
    earlier: Listing,
    since: GraphLike | None,
    changed: Iterable[Any] | None,
    found_by: dict[str, Any] | None,
    next_label: int,
) -> _core.History:
    if earlier.overlaps():
        raise ValueError("previous has a node in several communities, but update needs one a node")
    network = request.network
    how = replace(request.source.how, signed=network.signed)
    before = None if since is None else network_of(since, how)
    if isinstance(previous, Result) and previous._sides is not None and network.sides is not None:
        sided = replace(earlier, nodes=with_sides(earlier.nodes, previous._sides))
        places = places_in(with_sides(network.nodes, network.sides), sided, "previous")
    else:
        places = _places(earlier, network, before)

    def by_node(values: Ids) -> NDArray[np.uint32]:
        labels = np.full(len(network.nodes), -1, np.int64)
        labels[places[places >= 0]] = values[places >= 0]
        return labels.astype(np.uint32)

    groups = earlier.strongest()
    has_levels = isinstance(previous, Result) and (
        previous._writes_levels or "split_above" in (found_by or {})
    )
    levels = [by_node(level) for level in getattr(previous, "levels", [])] if has_levels else []
    woken = None
    if before is not None:
        woken = _differing(network, before)
    elif changed is not None:
        woken = _listed(changed, network.nodes, earlier.nodes)
    texts = [_arguments.word("label", str(label).removesuffix(".0")) for label in earlier.labels]
    removed = groups[places < 0].astype(np.uint32)
    return _core.History(by_node(groups), removed, texts, woken, found_by, levels, next_label)


def _places(earlier: Listing, now: Network, before: Network | None) -> Ids:
    """The place in the graph of each earlier node, or -1."""
    if earlier.form != "ordered":
        return places_in(now.nodes, earlier, "previous")
    if before is not None and len(before.nodes) == len(earlier.nodes):
        return places_among(now.nodes, before.nodes)
    if len(earlier.nodes) < len(now.nodes) and not isinstance(now.nodes, range):
        note(
            "previous has no names, so its labels go to the graph's first nodes; pass the earlier "
            "result, a mapping or since="
        )
    return places_in(now.nodes[: len(earlier.nodes)], earlier, "previous")


def _differing(now: Network, before: Network) -> list[int]:
    names = now.nodes, before.nodes
    if now.sides is not None and before.sides is not None:  # a new id may be shared by the sides
        names = with_sides(now.nodes, now.sides), with_sides(before.nodes, before.sides)
    places = places_among(*names).astype(np.uint32)
    job = replace(now, borrowed=now.borrowed + before.borrowed).job()
    return job.run(_core.changed_nodes, now.core, before.core, places)


def _listed(changed: object, nodes: Names, earlier: Names) -> list[int]:
    """A node that has left the graph may be among them."""
    if isinstance(changed, str | bytes) or not isinstance(changed, Iterable):
        raise _arguments.wrong_type("changed", "a list of nodes", changed)
    names = list(changed)
    places = places_among(nodes, iter(names))
    gone = [name for name, place in zip(names, places, strict=True) if place < 0]
    if gone and (strangers := set(gone).difference(earlier)):
        raise ValueError(f"changed node {strangers.pop()!r} is not in the graph")
    return [int(place) for place in places if place >= 0]
