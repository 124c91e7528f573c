"""What communities are about, and who connects them."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _core
from ._graph import Graph, network_of
from ._inputs.attributes import all_attributes
from ._inputs.beside import with_all
from ._inputs.columns import text_of
from ._listing import matched
from ._network import Network, Reading
from ._notes import counted, pass_on
from ._types import CommunitiesLike, FeaturesLike, GraphLike, TagsLike, Weight


def _frame(data: Any) -> Any:
    import pandas as pd

    return pd.DataFrame(data)


@dataclass(frozen=True, repr=False)
class Description:
    """What kith.describe finds. The tables are pandas data frames, made when they are asked for.

    Attributes:
        rows: For each community, a mapping with the keys of the command's JSON.
        attributes: Each attribute's adjusted mutual information with the communities.
        explained_variance: For each number, the share of its variance between communities.
    """

    rows: list[dict[str, Any]]
    attributes: dict[str, float]
    explained_variance: dict[str, float]
    _nodes: dict[str, Any] = field(compare=False)
    _pairs: dict[str, Any] = field(compare=False)

    @property
    def communities(self) -> Any:
        """A row for each community: its sizes, weights, share of the modularity and marks."""
        return _frame(self.rows).drop(columns=["enriched", "differences"], errors="ignore")

    @property
    def enriched(self) -> Any:
        """A row for each value that is significantly common in a community."""
        return self._marks("enriched")

    @property
    def differences(self) -> Any:
        """A row for each community and number, with the standardised difference of the means."""
        return self._marks("differences")

    @property
    def nodes(self) -> Any:
        """A row for each node, with its `participation` and `within_z`."""
        return _frame(self._nodes)

    @property
    def between(self) -> Any:
        """A row for each linked pair of communities: `weight`, `expected` and its `carriers`."""
        names, carriers = self._nodes["node"], self._pairs["carriers"].tolist()
        named = [[names[v] for v in row if v < len(names)] for row in carriers]
        return _frame(self._pairs | {"carriers": named})

    def _marks(self, kind: str) -> Any:
        return _frame([{"community": r["name"]} | mark for r in self.rows for mark in r[kind]])

    def __repr__(self) -> str:
        largest = sorted(self.rows, key=lambda row: -row["size"])[:10]
        lines = [
            f"  {row['name']}: {counted(row['size'], 'node')}; {row['marks'] or 'nothing marks it'}"
            for row in largest
        ]
        title = f"<kith.Description of {counted(len(self.rows), 'community', 'communities')}>"
        return "\n".join([title, *lines, *["  ..."] * (len(self.rows) > len(lines))])


def describe(
    graph: GraphLike,
    communities: CommunitiesLike,
    *,
    node_table: Any = None,
    tags: TagsLike | None = None,
    features: FeaturesLike | None = None,
    weight: Weight = "weight",
    threads: int = 0,
) -> Description:
    """What marks each community, who is central to it, and who connects it to the others.

    Args:
        graph: A kith.Graph, or anything that makes one. Its node attributes are all tested.
        communities: Any partition or cover, kith's or another tool's.
        node_table: A data frame or path with more attributes.
        tags, features: As for kith.auto. They are tested too.
        weight, threads: As for kith.detect.
    """
    how = Reading(weight, signed=True, threads=threads)
    return described(network_of(graph, how), graph, how, communities, node_table, tags, features)


def described(
    network: Network,
    graph: GraphLike,
    how: Reading,
    communities: CommunitiesLike,
    node_table: Any,
    tags: TagsLike | None,
    features: FeaturesLike | None,
) -> Description:
    """`graph` is what the network was made from."""
    tags = graph.tags if tags is None and isinstance(graph, Graph) else tags
    network, held, numbers = with_all(network, graph, node_table, tags, features)
    given = matched(communities, network.nodes, "communities")
    places = {node: place for place, node in enumerate(network.nodes)}
    attributes = {
        name: (list(map(places.__getitem__, column)), list(map(text_of, column.values())))
        for name, column in all_attributes(network, graph).items()
    }
    cover = given.cover()
    asked = network.input(how), cover, attributes, held, numbers
    facts, groups, nodes, pairs, notes = network.job().run(_core.describe, *asked)
    pass_on(notes)
    labels = np.fromiter([*(given.labels[group] for group in groups), None], object)
    for row in facts["communities"]:
        row["name"] = labels[row["name"]]
        row["best_connected"] = [network.nodes[v] for v in row["best_connected"]]
    nodes = {"node": list(network.nodes), "community": labels[cover.strongest()].tolist()} | nodes
    pairs |= {end: labels[pairs[end]].tolist() for end in ("first", "second")}
    return Description(
        facts["communities"], facts["attributes"], facts["explained_variance"], nodes, pairs
    )
