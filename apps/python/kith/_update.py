"""Follows a graph as it changes."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np

from . import _arguments, _core
from ._graph import network_of
from ._inputs.names import places_among, with_sides
from ._listing import Listing, listing, places_in
from ._network import Network
from ._notes import collected, note, pass_on
from ._request import Request, prepared
from ._result import KEPT_BY_UPDATE, Result
from ._running import Progress
from ._scales import chosen_scale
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
        resolution: By default the one at which `previous` was found, if it is a result, or else 1.
        objective: Likewise, or else "modularity".

    The other arguments are kith.leiden's. Those from `signed` to `min_size` are by default as they
    were for `previous`, if it is a result.
    """
    if since is not None and changed is not None:
        raise ValueError("since and changed say the same thing; give only one")
    scale = _scale(previous, resolution, objective)
    given = dict(
        zip(KEPT_BY_UPDATE, (signed, bipartite, use_direction, max_size, min_size), strict=True)
    )
    kept = previous._kept if isinstance(previous, Result) else {}
    goal = scale | {name: kept.get(name) if v is None else v for name, v in given.items()}
    for name in "max_size", "min_size":
        goal[name] = None if goal[name] is None else _arguments.count(name, goal[name], least=1)
    seed = _arguments.seed(seed)
    method = replace(method_named("leiden"), name="update")
    with collected() as notes:
        request = prepared(method, graph, goal, weight, directed, seed, threads)
        earlier = listing(previous, "previous", free=True)
        outcome = request.run(progress, _history(request, previous, earlier, since, changed))
        pass_on(outcome.notes)
    as_text = bool(earlier.labels) and all(isinstance(label, str) for label in earlier.labels)
    fresh = outcome.label_names[len(earlier.labels) :]
    names = [*earlier.labels, *(fresh if as_text else map(int, fresh))]
    outcome.details["events"] = [
        Event(kind, [names[label] for label in before], [names[label] for label in after])
        for kind, before, after, _ in outcome.details["events"]
    ]
    labels = [names[label] for label in outcome.inherited]
    found = Result("update", request.network, outcome.cover, outcome.details, labels, goal)
    found.notes, found._source = notes, request.source
    return found


def _history(
    request: Request,
    previous: object,
    earlier: Listing,
    since: GraphLike | None,
    changed: Iterable[Any] | None,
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
    groups = earlier.strongest()
    labels = np.full(len(network.nodes), -1, np.int64)
    labels[places[places >= 0]] = groups[places >= 0]
    woken = None
    if before is not None:
        woken = _differing(network, before)
    elif changed is not None:
        woken = _listed(changed, network.nodes, earlier.nodes)
    texts = [_arguments.word("label", str(label).removesuffix(".0")) for label in earlier.labels]
    removed = groups[places < 0].astype(np.uint32)
    return _core.History(labels.astype(np.uint32), removed, texts, woken)


def _scale(previous: object, resolution: float | None, objective: str | None) -> dict[str, Any]:
    """An earlier resolution means nothing under another objective."""
    details = previous.details if isinstance(previous, Result) else {}
    earlier_objective, earlier = details.get("objective", "modularity"), details.get("resolution")
    earlier = chosen_scale(details).get("resolution", earlier)
    if earlier == 0 and resolution is None and "scales" in details:
        note("previous found no communities, and so no scale to keep; the resolution is 1")
        earlier = None
    objective = earlier_objective if objective is None else objective
    if resolution is None:
        resolution = 1.0 if earlier is None or objective != earlier_objective else earlier
    return {"resolution": resolution, "objective": objective}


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
