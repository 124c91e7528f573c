"""A checked graph with its nodes' names, and the settings by which one is read."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._running import Job
from ._types import Ids, Names, Reals, Weight


@dataclass(frozen=True)
class Layering:
    """How edges fall into layers or slices."""

    kind: str  # "multiplex" or "slices"
    column: Any  # or None, if the graph is a list of graphs
    slice_width: str = ""
    date_order: str = "auto"
    end_column: Any = None  # at whose time each edge ends
    values: tuple[NDArray[Any], ...] = ()  # each edge's in those columns, once they are read
    order: Names = ()  # of those, if the column has one of its own

    @property
    def columns(self) -> list[Any]:
        return [self.column] if self.end_column is None else [self.column, self.end_column]

    @property
    def sliced(self) -> bool:
        return self.kind == "slices"


@dataclass(frozen=True)
class Reading:
    """See kith.Graph."""

    weight: Weight = "weight"
    directed: bool | None = None
    signed: bool = False
    bipartite: bool = False
    threads: int = 0
    source: Any = None
    target: Any = None
    nodes: Names | None = None
    follows: bool = False  # whether edges that state no direction are arcs, as beside tags
    borrow: bool = True  # whether a matrix may be read in place
    layering: Layering | None = None

    def __post_init__(self) -> None:
        checked = {
            "directed": self.directed is not None and _arguments.flag("directed", self.directed),
            "signed": _arguments.flag("signed", self.signed),
            "bipartite": _arguments.flag("bipartite", self.bipartite),
            "threads": _arguments.threads(self.threads),
        }
        for name, value in checked.items():
            if getattr(self, name) is not None:
                object.__setattr__(self, name, value)

    @property
    def usual_weight(self) -> bool:
        """Whether weights are to be used if there are any."""
        return isinstance(self.weight, str) and self.weight == "weight"

    @property
    def listed_weights(self) -> bool:
        """Whether `weight` is the weights themselves, and not their name."""
        return isinstance(self.weight, list) or getattr(self.weight, "ndim", 0) > 0

    def with_layers(self, *values: NDArray[Any]) -> "Reading":
        """Once each edge's values in the columns of layers are known."""
        return replace(self, layering=self.layering and replace(self.layering, values=values))

    def refuse(self, kind: str, *names: str) -> None:
        """Raises ValueError if any of these settings was given."""
        for name in names:
            if getattr(self, name) is not None and not (name == "weight" and self.usual_weight):
                also = ", except as None" if name == "weight" else ""
                raise ValueError(f"{name} does not apply to {kind}{also}")


@dataclass(frozen=True)
class Network:
    core: _core.Graph
    nodes: Names
    signed: bool = False
    sides: NDArray[np.bool_] | None = None  # of a two-mode network: True on the right
    borrowed: tuple[NDArray[Any], ...] = ()
    attributes: dict[str, dict[Any, str]] = field(default_factory=dict)
    layers: _core.Layers | None = None  # which then has the edges, in place of `core`
    layer_names: Names = ()

    def __post_init__(self) -> None:
        if not isinstance(self.nodes, range):  # results share them, so no one may reorder them
            object.__setattr__(self, "nodes", tuple(self.nodes))

    def job(self) -> Job:
        return Job(self.nodes, self.borrowed)

    def input(self, how: Reading) -> _core.Input:
        """For the workflow."""
        sliced = how.layering is not None and how.layering.sliced
        form = self.signed, self.sides is not None, how.bipartite
        return _core.Input(self.core, self.layers, sliced, *form, how.threads)

    def edges(self) -> tuple[Ids, Ids, Reals | None]:
        """Each edge once, or each arc."""
        offsets, targets, weights = self.core.rows()
        sources = np.repeat(np.arange(len(self.nodes), dtype=np.int64), np.diff(offsets))
        kept = slice(None) if self.core.directed else sources <= targets
        return sources[kept], targets[kept], None if weights is None else weights[kept]

    def __reduce__(self) -> tuple[Any, ...]:
        rest = self.signed, self.sides, self.attributes
        return _rebuilt, (self.edges(), self.core.directed, self.nodes, *rest)

    def with_more(self, nodes: Names) -> "Network":
        """With these nodes added, which have no edges."""
        sides = None if self.sides is None else np.append(self.sides, [False] * len(nodes))
        names = [*self.nodes, *nodes]
        if self.layers is not None:
            layers = self.layers.with_nodes(len(nodes))
            return replace(self, core=layers.outline(), nodes=names, sides=sides, layers=layers)
        return _rebuilt(
            self.edges(), self.core.directed, names, self.signed, sides, self.attributes
        )


def _rebuilt(
    edges: tuple[Ids, Ids, Reals | None],
    directed: bool,
    nodes: Names,
    signed: bool,
    sides: NDArray[np.bool_] | None,
    attributes: dict[str, dict[Any, str]],
) -> Network:
    core, _ = Job().run(_core.Edges(len(nodes), *edges, signed).as_list, directed, False, 0)
    return Network(core, nodes, signed, sides, attributes=attributes)
