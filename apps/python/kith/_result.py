"""What a method returns."""

from typing import Any

import numpy as np

from . import _core
from ._communities import Communities
from ._describe import Description, described
from ._network import Network
from ._report import Source, graph_of, source_of, write_report
from ._scales import chosen_scale
from ._types import CommunitiesLike, FeaturesLike, FilePath, GraphLike, Ids, Names, TagsLike


def _recipe_of_old(state: dict[str, Any]) -> dict[str, Any] | None:
    """Releases 1.1 and 1.2 kept enough only for leiden and auto."""
    details = state["details"]
    if state["method"] not in ("leiden", "auto", "update") or "unsplit" in details:
        return None
    known = state.get("_kept", {}) | {"objective": details.get("objective")}
    known["resolution"] = chosen_scale(details).get("resolution", details.get("resolution"))
    kept = {
        name: value for name, value in known.items() if value is not None and value is not False
    }
    return {"method": "auto" if state["method"] == "auto" else "leiden"} | kept


class Result(Communities):
    """The communities that a method found.

    Attributes:
        method: The method's name.
        modularity: At resolution 1, in the overlapping, signed or directed form if the run was so.
        iterations: Of the main loop.
        converged: Whether the method came to its own end.
        notes: What kith guessed, left out or could not reach. Each was also a KithWarning.
        details: The settings that the method chose and what else it found, such as `evidence`,
            `confidence`, `levels` and `tags_used` of auto, `block_matrix` of fgsb, `linkage` of the
            hierarchical methods, `core_tags` of tag-cut and `events` of update. Each is also an
            attribute.
    """

    _writes_levels = True  # in tables; auto has levels even if they were not asked for
    _source: Source | None = None
    _found_by: dict[str, Any] | None = None  # the method and its options, for update
    _columns: list[str]  # the details that a table has: a list by community, or an array by node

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
        self.details.pop("communities", None)
        self.notes: list[str] = []
        self._columns = []
        self.modularity: float = self.details.pop("modularity")
        self.iterations: int = self.details.pop("iterations")
        self.converged: bool = self.details.pop("converged")
        self._sides = network.sides
        self._writes_levels = bool((asked or {}).get("levels"))

    def __getattr__(self, name: str) -> Any:
        details = vars(self).get("details", {})  # it is missing while pickle rebuilds the object
        if name not in details:
            raise AttributeError(f"this result has no {name!r}; its details are {list(details)}")
        return details[name]

    def __getstate__(self) -> dict[str, Any]:
        """A pickle has the communities, but not the graph."""
        return {name: value for name, value in vars(self).items() if name != "_source"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickles of releases 1.1 and 1.2 lack the notes, and do not list their columns."""
        usual = ["confidence"] if state["method"] == "auto" else ["core_tags", "adopted"]
        columns = [name for name in usual if name in state["details"]]
        found_by = None if "_found_by" in state else _recipe_of_old(state)
        vars(self).update({"notes": [], "_columns": columns, "_found_by": found_by} | state)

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

    def describe(
        self,
        *,
        node_table: Any = None,
        tags: TagsLike | None = None,
        features: FeaturesLike | None = None,
        graph: GraphLike | None = None,
    ) -> Description:
        """See kith.describe. It knows the graph's attributes, and the node table of the run.

        Args:
            graph: As for `report`.
        """
        source = source_of(self, graph)
        network = graph_of(self, source)
        return described(network, source.graph, source.how, self, node_table, tags, features)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.details]

    def __repr__(self) -> str:
        run = f"{self.method}, modularity {self.modularity:.4f}"
        run += "" if self.converged else ", cut short"
        if not self.details.get("significant", True) and not self.details.get("tags_decisive"):
            grouped = len(self) > self.scales[0]["communities"]
            run += ", on weak evidence" if grouped else ", with no more grouping than chance"
        elif self.details.get("distinct") is False and len(self) > 1:
            run += ", with borders that change from run to run"
        return f"<kith.Result of {run}: {self._summary()}>"

    def _renumber(self, numbers: Ids) -> None:
        self._strongest = np.append(numbers, -1)[self._strongest]
        if self._overlaps is not None:
            members, groups, strengths = self._overlaps
            self._overlaps = members, numbers[groups], strengths

    def _more_columns(self, members: Ids, groups: Ids) -> dict[str, Any]:
        columns: dict[str, Any] = {}
        if self._sides is not None:
            columns["side"] = np.where(self._sides[members], "right", "left")
        for key in ["inherited"] * ("inherited" in self.details) + self._columns:
            values = self.details[key]
            cells = (
                np.fromiter(values, object)[groups] if isinstance(values, list) else values[members]
            )
            columns["label" if key == "inherited" else key] = cells
        return columns | {name: level[members] for name, level in self._level_columns().items()}

    def _level_columns(self) -> dict[str, Ids]:
        levels = self.details.get("levels", []) if self._writes_levels else []
        return {f"level_{number}": level for number, level in enumerate(levels, start=1)}
