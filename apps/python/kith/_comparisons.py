"""Measures of how alike two sets of communities are."""

from typing import Any, Literal, TypeAlias

import numpy as np

from . import _core
from ._arguments import word
from ._listing import Listing, listing, places_in
from ._notes import note
from ._running import Job
from ._types import CommunitiesLike

Mean: TypeAlias = Literal["arithmetic", "geometric", "min", "max"]


def _on_same_nodes(first: CommunitiesLike, second: CommunitiesLike) -> tuple[Listing, Listing]:
    """Two lists of sets cover all nodes of either. Otherwise only the common nodes count."""
    a, b = listing(first, "the first argument"), listing(second, "the second argument")
    if a.form == b.form == "sets":
        nodes: Any = list(dict.fromkeys([*a.nodes, *b.nodes]))
        return a.moved(places_in(nodes, a, ""), nodes), b.moved(places_in(nodes, b, ""), nodes)
    # A list of sets has no order of its own, so beside bare labels its nodes are their places.
    unnamed = b.form == "named" and isinstance(b.nodes, range) and not isinstance(a.nodes, range)
    if a.form == "sets" or (a.form == "ordered" and b.form == "named") or unnamed:
        b, a = _within(b, a, "the first argument")
    else:
        a, b = _within(a, b, "the second argument")
    return a, b


def _within(base: Listing, other: Listing, name: str) -> tuple[Listing, Listing]:
    places = places_in(base.nodes, other, name)
    common = np.zeros(len(base.nodes), np.bool_)
    common[places[(places >= 0) & other.known()]] = True
    common &= base.known()
    moved = other.moved(places, base.nodes)
    if common.all() and len(common) == len(places):
        return base, moved
    if not common.any():
        raise ValueError("no node has a community in both arguments")
    total = len(common) + int((places < 0).sum())
    note(f"only the {common.sum():,} nodes of {total:,} that both have are compared")
    nodes = [base.nodes[v] for v in np.flatnonzero(common).tolist()]
    kept = np.where(common, np.cumsum(common) - 1, -1)
    return base.moved(kept, nodes), moved.moved(kept, nodes)


def _covers(a: CommunitiesLike, b: CommunitiesLike) -> tuple[_core.Cover, _core.Cover]:
    first, second = _on_same_nodes(a, b)
    return first.cover(), second.cover()


def _as_partitions(a: Listing, b: Listing, measure: str) -> tuple[_core.Cover, _core.Cover]:
    if a.overlaps() or b.overlaps():
        note(f"{measure} puts each node in its strongest community only; see overlapping_nmi")
    return a.cover(), b.cover()


def nmi(a: CommunitiesLike, b: CommunitiesLike, *, mean: Mean = "arithmetic") -> float:
    """Mutual information over the mean of the two entropies: 1 if the partitions are equal.

    Each may be a result, a label for each node in order, a mapping from node to label, or a list of
    sets. Nodes that only one of them has, or whose label is None or NaN, are left out with a note.
    """
    return Job().run(_core.nmi, *_as_partitions(*_on_same_nodes(a, b), "nmi"), word("mean", mean))


def ami(a: CommunitiesLike, b: CommunitiesLike, *, mean: Mean = "arithmetic") -> float:
    """As kith.nmi, adjusted so that chance scores 0."""
    return Job().run(_core.ami, *_as_partitions(*_on_same_nodes(a, b), "ami"), word("mean", mean))


def jaccard(a: CommunitiesLike, b: CommunitiesLike) -> float:
    """The pairs of nodes that are together in both partitions, over those together in either."""
    return Job().run(_core.jaccard, *_as_partitions(*_on_same_nodes(a, b), "jaccard"))


def f_same(a: CommunitiesLike, b: CommunitiesLike) -> float:
    """The percentage of nodes in the best-matching community, both ways: 100 if equal."""
    return Job().run(_core.f_same, *_as_partitions(*_on_same_nodes(a, b), "f_same"))


def adjusted_rand(a: CommunitiesLike, b: CommunitiesLike) -> float:
    """The partitions' agreement on pairs of nodes, beyond chance."""
    return Job().run(_core.adjusted_rand, *_as_partitions(*_on_same_nodes(a, b), "adjusted_rand"))


def misplaced(found: CommunitiesLike, truth: CommunitiesLike) -> list[Any]:
    """The nodes that are wrong under the best one-to-one matching of communities."""
    a, b = _on_same_nodes(found, truth)
    return [a.nodes[v] for v in Job().run(_core.misplaced, *_as_partitions(a, b, "misplaced"))]


def overlapping_nmi(
    a: CommunitiesLike, b: CommunitiesLike, *, form: Literal["mcdaid", "lancichinetti"] = "mcdaid"
) -> float:
    """NMI for communities that may overlap."""
    return Job().run(_core.overlapping_nmi, *_covers(a, b), word("form", form))


def f1(a: CommunitiesLike, b: CommunitiesLike) -> float:
    """Each community's F1 score with its best match, averaged both ways."""
    return Job().run(_core.f1, *_covers(a, b))


def omega(a: CommunitiesLike, b: CommunitiesLike) -> float:
    """The adjusted Rand index for communities that may overlap."""
    return Job().run(_core.omega, *_covers(a, b))
