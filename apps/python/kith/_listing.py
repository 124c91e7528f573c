"""Reads communities in whichever form a caller has them, and matches them to a graph's nodes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import numbers, wrong_type
from ._communities import Communities
from ._inputs.names import by_first_appearance, is_missing, places_among
from ._notes import counted, note
from ._running import Job
from ._types import Ids, Names, Reals, is_a, is_path, is_sparse

_SEVERAL = (set, frozenset, list)
_GROUP = (*_SEVERAL, tuple, range, np.ndarray)


@dataclass(frozen=True)
class Listing:
    """Memberships, as places in `nodes` and `labels`."""

    nodes: Names
    labels: Names
    members: Ids
    groups: Ids
    strengths: Reals
    form: str = "named"  # or "ordered": a label a node, without names; or "sets"
    # or "placed": ordered, with the names that the places have in some graph
    complete: bool = False  # whether a node without a community is known to be in none

    def moved(self, places: Ids, nodes: Names) -> "Listing":
        """For other nodes, among which ours have these places, or -1."""
        kept = places[self.members] >= 0
        entries = places[self.members[kept]], self.groups[kept], self.strengths[kept]
        return Listing(nodes, self.labels, *entries)

    def cover(self) -> _core.Cover:
        entries = self.members.astype(np.uint32), self.groups.astype(np.uint32), self.strengths
        return Job().run(_core.cover, len(self.nodes), *entries)

    def communities(self) -> Communities:
        cover = self.cover()
        return Communities(self.nodes, cover, [self.labels[group] for group in cover.given])

    def strongest(self) -> Ids:
        """Each node's strongest community, the first of equals, or -1."""
        order = np.lexsort((self.groups, -self.strengths, self.members))
        members, first = np.unique(self.members[order], return_index=True)
        groups = np.full(len(self.nodes), -1, np.int64)
        groups[members] = self.groups[order[first]]
        return groups

    def overlaps(self) -> bool:
        one = np.zeros(len(self.nodes), np.int64)
        one[self.members] = self.groups
        return bool((self.groups != one[self.members]).any())

    def known(self) -> NDArray[np.bool_]:
        """For each node, whether its communities are known."""
        known = np.full(len(self.nodes), self.complete)
        known[self.members] = True
        return known


def listing(given: Any, name: str, free: bool = False) -> Listing:
    """None and NaN are no label, and with `free` nor is -1."""
    if isinstance(given, Communities):
        return Listing(given.nodes, given.labels, *given._entries(), complete=True)
    if is_a(given, "igraph", "Clustering"):  # its groups hold places, whatever the names
        graph = getattr(given, "graph", None)
        ordered = listing(list(given.membership), name, free)
        if graph is None or not graph.is_named():
            return ordered
        return replace(ordered, nodes=graph.vs["name"], form="placed")
    if is_sparse(given):
        return _from_matrix(given)
    if is_a(given, "pandas", "DataFrame"):
        return _from_frame(given, name, free)
    if is_a(given, "pandas", "Series"):
        return _from_pairs(given.index.tolist(), _values(given), free)
    if isinstance(given, Mapping):
        pairs = [
            (v, c) for v, cs in given.items() for c in (cs if isinstance(cs, _SEVERAL) else [cs])
        ]
        return _from_pairs([node for node, _ in pairs], [label for _, label in pairs], free)
    if is_path(given) or not isinstance(given, Iterable):
        raise wrong_type(name, "a result, a label a node, a mapping or a list of sets", given)
    if isinstance(given, np.ndarray) and given.ndim != 1:
        raise ValueError(f"{name} has shape {given.shape}, but must have one label a node")
    items = given.tolist() if isinstance(given, np.ndarray) else list(given)
    if items and all(isinstance(item, _GROUP) for item in items):
        sets = [item.tolist() if isinstance(item, np.ndarray) else item for item in items]
        groups = [group for group, members in enumerate(sets) for _ in members]
        return replace(_from_pairs([v for s in sets for v in s], groups, False), form="sets")
    return Listing(range(len(items)), *_labelled(items, free), form="ordered")


def _values(column: Any) -> list[Any]:
    return list(column.astype(object).where(column.notna(), None))


def _labelled(values: list[Any], free: bool) -> tuple[Names, Ids, Ids, Reals]:
    labels, groups = by_first_appearance(values)
    real = np.array([not (is_missing(c) or (free and c == -1)) for c in labels], np.bool_)
    members = np.flatnonzero(real[groups])
    kept = [label for label, is_real in zip(labels, real, strict=True) if is_real]
    return kept, members, (np.cumsum(real) - 1)[groups[members]], np.ones(len(members))


def _from_pairs(
    nodes: list[Any], values: list[Any], free: bool, strengths: NDArray[Any] | None = None
) -> Listing:
    names, places = by_first_appearance(nodes)
    labels, rows, groups, ones = _labelled(values, free)
    return Listing(
        names, labels, places[rows], groups, ones if strengths is None else strengths[rows]
    )


def _from_frame(frame: Any, name: str, free: bool) -> Listing:
    if "node" not in frame or "community" not in frame:
        raise ValueError(f"as a table, {name} needs the columns 'node' and 'community'")
    strengths = numbers("strengths", frame["strength"]) if "strength" in frame else None
    return _from_pairs(frame["node"].tolist(), _values(frame["community"]), free, strengths)


def _from_matrix(matrix: Any) -> Listing:
    entries = matrix.tocoo()
    held = entries.data != 0
    strengths = numbers("strengths", entries.data[held])
    found = _from_pairs(entries.row[held].tolist(), entries.col[held].tolist(), False, strengths)
    nodes = range(matrix.shape[0])
    return replace(
        found.moved(places_among(nodes, found.nodes), nodes), form="ordered", complete=True
    )


def _could_label_rows(names: Names) -> bool:
    """Digits might mean the rows of those numbers, unless that is the same thing."""
    return not any(v.isdigit() for v in names) or all(v == str(row) for row, v in enumerate(names))


def places_in(nodes: Names, given: Listing, name: str) -> Ids:
    """The place among `nodes` of each listed node, or -1."""
    if given.form != "ordered" and not (given.form == "placed" and isinstance(nodes, range)):
        places = places_among(nodes, given.nodes)
        if (places >= 0).any() or not nodes or not given.nodes:
            return places
        # A matrix's rows have no names, so a column beside it, such as AnnData's, goes by order.
        unnamed = isinstance(nodes, range) and all(isinstance(v, str) for v in given.nodes)
        if not unnamed or given.form == "sets" or not _could_label_rows(given.nodes):
            raise ValueError(
                f"{name} has no node in common with the others: its names are like "
                f"{given.nodes[0]!r}, and theirs are like {nodes[0]!r}"
            )
    if len(given.nodes) != len(nodes):
        raise ValueError(f"{name} has {len(given.nodes)} labels for {len(nodes)} nodes")
    return np.arange(len(nodes), dtype=np.int64)


def sizes_of(given: Any, nodes: Names) -> Reals:
    """Each node's size, from a list in their order, a mapping or a pandas Series."""
    listed = matched(given, nodes, "node_sizes", partial=False)
    if not (known := listed.known()).all():
        raise ValueError(f"node_sizes has no size for node {nodes[int(known.argmin())]!r}")
    return numbers("node_sizes", list(listed.labels))[listed.strongest()]


def matched(given: Any, nodes: Names, name: str, partial: bool = False) -> Listing:
    """For a graph's nodes. With `partial`, it is no surprise that some have no label."""
    listed = listing(given, name, free=partial)
    places = places_in(nodes, listed, name)
    if unknown := int((places < 0).sum()):
        first = listed.nodes[int(places.argmin())]
        note(f"{name} has {counted(unknown, 'node')} that the graph lacks, such as {first!r}")
    if not partial and (absent := len(nodes) - len(places) + unknown):
        note(f"{name} leaves out {counted(absent, 'node')} of the graph")
    return listed.moved(places, nodes)
