"""What a method returns."""

from typing import Any

import numpy as np

from . import _core
from ._communities import Communities
from ._network import Network
from ._report import Source, write_report
from ._types import CommunitiesLike, FilePath, GraphLike, Ids, Names, TagsLike

KEPT_BY_UPDATE = ("signed", "bipartite", "use_direction", "max_size", "min_size")


def _ranks(sizes: Ids) -> Ids:
    return np.argsort(np.argsort(-sizes, kind="stable"))


class Result(Communities):
    """The communities that a method found.

    Attributes:
        method: The method's name.
        modularity: At resolution 1, in the overlapping, signed or directed form if the run was so.
        iterations: Of the main loop.
        converged: Whether the method came to its own end.
        details: The settings that the method chose and what else it found, such as `evidence`,
            `confidence`, `levels` and `tags_used` of auto, `block_matrix` of fgsb, `linkage` of the
            hierarchical methods, `core_tags` of tag-cut and `events` of update. Each is also an
            attribute.
    """

    _writes_levels = True  # in tables; auto has levels even if they were not asked for
    _source: Source | None = None

    def __init__(
        self,
        method: str,
        network: Network,
        cover: _core.Cover,
        facts: dict[str, Any],
        labels: Names | None = None,
        asked: dict[str, Any] | None = None,
    ) -> None:
        super().__init__(network.nodes, cover, labels)
        self.method = method
        self.details = dict(facts)
        self.modularity: float = self.details.pop("modularity")
        self.iterations: int = self.details.pop("iterations")
        self.converged: bool = self.details.pop("converged")
        self._sides = network.sides
        self._writes_levels = method != "auto" or bool((asked or {}).get("levels"))
        self._kept = {name: (asked or {}).get(name) for name in KEPT_BY_UPDATE}

    def __getattr__(self, name: str) -> Any:
        details = vars(self).get("details", {})  # it is missing while pickle rebuilds the object
        if name not in details:
            raise AttributeError(f"this result has no {name!r}; its details are {list(details)}")
        return details[name]

    def __getstate__(self) -> dict[str, Any]:
        """A pickle has the communities, but not the graph."""
        return {name: value for name, value in vars(self).items() if name != "_source"}

    def report(
        self,
        path: FilePath,
        *,
        truth: CommunitiesLike | None = None,
        tags: TagsLike | None = None,
        title: str | None = None,
        graph: GraphLike | None = None,
    ) -> None:
        """Writes one HTML page on which to explore the communities.

        Args:
            path: Of the page.
            truth: Known groups to compare with. By default those of a bundled or generated graph.
            tags: To name the communities, if the method did not.
            title: The network's name.
            graph: The graph is read again, so it must not have changed. Pass it here if the result
                was pickled, or its file has moved.
        """
        write_report(self, path, graph, truth, tags, title)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.details]

    def __repr__(self) -> str:
        run = f"{self.method}, modularity {self.modularity:.4f}"
        run += "" if self.converged else ", cut short"
        if not self.details.get("significant", True) and not self.details.get("tags_decisive"):
            grouped = len(self) > self.scales[0]["communities"]
            run += ", on weak evidence" if grouped else ", with no more grouping than chance"
        return f"<kith.Result of {run}: {self._summary()}>"

    def _number_by_size(self) -> None:
        ranks, details = _ranks(self.sizes), self.details
        self._strongest = np.append(ranks, -1)[self._strongest]
        if self._overlaps is not None:
            members, groups, strengths = self._overlaps
            order = np.lexsort((ranks[groups], members))
            self._overlaps = members[order], ranks[groups][order], strengths[order]
        for key in details.keys() & {"core_tags", "core_tag_holders", "inherited"}:
            details[key] = [details[key][group] for group in np.argsort(ranks)]
        if "block_communities" in details:
            details["block_communities"] = np.append(ranks, -1)[details["block_communities"]]
        if "levels" in details:
            details["levels"] = [_ranks(np.bincount(level))[level] for level in details["levels"]]

    def _more_columns(self, members: Ids, groups: Ids) -> dict[str, Any]:
        columns: dict[str, Any] = {}
        if self._sides is not None:
            columns["side"] = np.where(self._sides[members], "right", "left")
        for key, title in ("inherited", "label"), ("core_tags", "core_tags"):
            if key in self.details and self.method != "auto":  # as the command writes it
                columns[title] = np.fromiter(self.details[key], object)[groups]
        for key in "adopted", "confidence":
            if key in self.details:
                columns[key] = self.details[key][members]
        levels = self.details.get("levels", []) if self._writes_levels else []
        for number, level in enumerate(levels, start=1):
            columns[f"level_{number}"] = level[members]
        return columns
