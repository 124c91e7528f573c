"""Communities of named nodes."""

from collections.abc import Iterator
from functools import cached_property
from html import escape
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._notes import counted
from ._types import Ids, Names, Reals

_SIZES_SHOWN = 8


class Communities:
    """Communities, which may overlap. Iterating gives each one's set of nodes.

    Attributes:
        nodes: The nodes' names, in the graph's order.
        labels: Each community's name, which is usually its number, from 0 by first member.
    """

    def __init__(self, nodes: Names, cover: _core.Cover, labels: Names | None = None) -> None:
        self.nodes = nodes
        self.labels: Names = range(len(cover)) if labels is None else labels
        self._strongest = cover.strongest()
        self._overlaps = cover.overlaps()

    @cached_property
    def membership(self) -> NDArray[Any]:
        """The label of each node's strongest community, in the order of `nodes`; -1 for none."""
        return self._labelled(self._strongest)

    @cached_property
    def communities(self) -> list[set[Any]]:
        """The nodes of each community, in the order of `labels`."""
        members, groups, _ = self._entries()
        sets: list[set[Any]] = [set() for _ in self.labels]
        for member, group in zip(members.tolist(), groups.tolist(), strict=True):
            sets[group].add(self.nodes[member])
        return sets

    @property
    def sizes(self) -> Ids:
        """The number of nodes in each community."""
        return np.bincount(self._entries()[1], minlength=len(self)).astype(np.int64)

    @property
    def membership_matrix(self) -> Any:
        """The strengths as a SciPy `csr_array`, with a row a node and a column a community."""
        from scipy.sparse import csr_array

        members, groups, strengths = self._entries()
        return csr_array((strengths, (members, groups)), shape=(len(self.nodes), len(self)))

    def to_frame(self) -> Any:
        """A pandas table with a row a membership: `node`, `community` and perhaps more."""
        import pandas as pd

        members, groups, strengths = self._entries()
        names = pd.Index(self.nodes, tupleize_cols=False)
        columns = {"node": names[members], "community": self._labelled(groups)}
        if self._overlaps is not None:
            columns["strength"] = strengths
        return pd.DataFrame(columns | self._more_columns(members, groups))

    def __len__(self) -> int:
        return len(self.labels)

    def __iter__(self) -> Iterator[set[Any]]:
        return iter(self.communities)

    def __eq__(self, other: object) -> bool:
        """Whether the same nodes, in the same order, have the same labels and strengths."""
        if not isinstance(other, Communities):
            return NotImplemented
        named_alike = [*self.nodes] == [*other.nodes] and [*self.labels] == [*other.labels]
        return named_alike and all(map(np.array_equal, self._entries(), other._entries()))

    def __repr__(self) -> str:
        return f"<kith.Communities: {self._summary()}>"

    def _repr_html_(self) -> str:
        """For notebooks: the largest communities, with their first members."""
        members, groups, _ = self._entries()
        sizes, core_tags = self.sizes, vars(self).get("details", {}).get("core_tags")
        rows = [["community", "size", "members", *["core tags"] * bool(core_tags)]]
        for group in np.argsort(-sizes, kind="stable")[:_SIZES_SHOWN].tolist():
            first = [str(self.nodes[v])[:40] for v in members[groups == group][:5].tolist()]
            names = ", ".join(first + ["..."] * int(sizes[group] > len(first)))
            tags = [", ".join(core_tags[group])] if core_tags else []
            rows.append([str(self.labels[group]), f"{sizes[group]:,}", names, *tags])
        head, *body = (
            "".join(f"<{tag}><bdi>{escape(cell)}</bdi></{tag}>" for cell in row)
            for row, tag in zip(rows, ["th", *["td"] * len(rows)], strict=False)
        )
        lines = "".join(f"<tr>{row}</tr>" for row in body)
        title = escape(repr(self)[1:-1].partition("; sizes")[0])
        return f"<p>{title}</p><table><thead><tr>{head}</tr></thead><tbody>{lines}</tbody></table>"

    def _entries(self) -> tuple[Ids, Ids, Reals]:
        """The node, community and strength of each membership."""
        if self._overlaps is not None:
            return self._overlaps
        members = np.flatnonzero(self._strongest >= 0)
        return members, self._strongest[members], np.ones(len(members))

    def _labelled(self, groups: Ids) -> NDArray[Any]:
        if isinstance(self.labels, range):
            return groups.copy()
        plain = all(type(label) is int and abs(label) < 2**63 for label in self.labels)
        return np.fromiter([*self.labels, -1], np.int64 if plain else object)[groups]

    def _more_columns(self, members: Ids, groups: Ids) -> dict[str, Any]:
        return {}

    def _summary(self) -> str:
        text = f"{counted(len(self), 'community', 'communities')} of "
        text += counted(len(self.nodes), "node")
        held = np.bincount(self._entries()[0], minlength=len(self.nodes))
        for count, where in ((held > 1).sum(), "several"), ((held == 0).sum(), "none"):
            text += f", {count:,} in {where}" if count else ""
        sizes = sorted(self.sizes.tolist(), reverse=True)
        shown = [*map(str, sizes[:_SIZES_SHOWN]), *["..."] * (len(sizes) > _SIZES_SHOWN)]
        return f"{text}; sizes {', '.join(shown)}" if sizes else text
