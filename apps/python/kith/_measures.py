"""Measures of communities on a graph.

Communities may be a result, a label for each node in order, a mapping or pandas Series from node to
label, a list of sets, a table as `to_frame()` gives, or a sparse membership matrix.
"""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from . import _arguments, _core
from ._graph import Graph, network_of
from ._inputs.tags import with_tags
from ._layering import ARGUMENTS, layer_objective, layered_network, layering_of
from ._listing import Listing, matched, sizes_of
from ._network import Network, Reading
from ._notes import note
from ._request import prepared
from ._running import Progress
from ._slices import in_slices
from ._table import method_named
from ._types import CommunitiesLike, GraphLike, SizesLike, TagsLike, Weight


class DescriptionLength(NamedTuple):
    """How briefly communities describe the links, in nats.

    Attributes:
        length: Of the communities and the edges together. Lower is better.
        evidence: How much shorter that is than with one community.
    """

    length: float
    evidence: float


class Profile(NamedTuple):
    """What kith.profile says of one community.

    Attributes:
        community: Its label.
        size: Its members, including those that it shares.
        inner_edges: The edges between members, without self-loops.
        conductance: The weight that leaves, over the smaller of the volumes inside and outside.
        best_connected: The leading members, by falling weight to other members.
    """

    community: Any
    size: int
    inner_edges: int
    conductance: float
    best_connected: list[Any]


class Stability(NamedTuple):
    """How much a method's answer depends on its seed.

    Attributes:
        jaccard: The mean of kith.jaccard over all pairs of runs. It is 1 if all agree.
        f_same: Likewise, of kith.f_same.
        modularity: The mean over the runs.
    """

    jaccard: float
    f_same: float
    modularity: float


class TagQuality(NamedTuple):
    """The measures of Ma, Xie, He and Lin for communities of users with tags.

    Attributes:
        cohesion: Likeness of tags within groups, times the share of follows that stay inside.
        coupling: Likeness of tags between groups, times the entropy of their follows.
        utility: The sum of each group's PageRank variance over its squared range.
        quality: `coupling * utility / (cohesion + 1)`. Lower is better.
    """

    cohesion: float
    coupling: float
    utility: float
    quality: float


def _read(graph: GraphLike, communities: CommunitiesLike, how: Reading) -> tuple[Network, Listing]:
    network = network_of(graph, how)
    return network, matched(communities, network.nodes, "communities")


def _as_partition(given: Listing, measure: str) -> _core.Cover:
    if given.overlaps():
        note(f"{measure} puts each node in its strongest community only")
    return given.cover()


def modularity(
    graph: GraphLike,
    communities: CommunitiesLike,
    *,
    resolution: float = 1.0,
    signed: bool = False,
    weight: Weight = "weight",
    directed: bool | None = None,
    threads: int = 0,
) -> float:
    """Modularity: directed on a directed graph, and Shen's EQ if the communities overlap.

    The communities may be a result, a label for each node in order, a mapping from node to label,
    or a list of sets. The same goes for every measure.
    """
    how = Reading(weight, directed, signed, threads=threads)
    network, given = _read(graph, communities, how)
    resolution = _arguments.number("resolution", resolution)
    return network.job().run(_core.modularity, network.input(how), given.cover(), resolution)


def quality(
    graph: GraphLike,
    communities: CommunitiesLike,
    *,
    objective: Literal["modularity", "cpm"] = "modularity",
    resolution: float = 1.0,
    signed: bool = False,
    bipartite: bool = False,
    use_direction: bool = False,
    weight: Weight = "weight",
    directed: bool | None = None,
    threads: int = 0,
    node_sizes: SizesLike | None = None,
    **layers: Any,
) -> float:
    """The value of what kith.leiden maximises under the same options.

    `layers` are its arguments from `multiplex` to `coupling`. With `multiplex=True` or
    `slices=True`, the graph is a list of graphs. Communities of slices may be a result, a table
    with a column `slice`, or any other form, which then holds in every slice.
    """
    if strangers := layers.keys() - ARGUMENTS.keys():
        raise TypeError(f"quality() got an unexpected keyword argument {min(strangers)!r}")
    graph, layering = layering_of(graph, layers)
    how = Reading(weight, directed, signed, bipartite, threads, layering=layering)
    use_direction = _arguments.flag("use_direction", use_direction)
    network = layered_network(graph, how, use_direction)
    sliced = layering is not None and layering.sliced
    given = (
        in_slices(communities, network)
        if sliced
        else matched(communities, network.nodes, "communities")
    )
    options = layer_objective(network, layers) | {
        "objective": _arguments.word("objective", objective),
        "resolution": _arguments.number("resolution", resolution),
        "use_direction": use_direction,
        "node_sizes": None if node_sizes is None else sizes_of(node_sizes, network.nodes),
    }
    cover = _as_partition(given, "quality")
    return network.job().run(_core.quality, network.input(how), cover, options)


def codelength(
    graph: GraphLike,
    communities: CommunitiesLike,
    *,
    use_direction: bool = False,
    weight: Weight = "weight",
    directed: bool | None = None,
    threads: int = 0,
) -> float:
    """The bits a step of the map equation, which kith.map_equation minimises."""
    how = Reading(weight, directed, threads=threads)
    network, given = _read(graph, communities, how)
    cover = _as_partition(given, "codelength")
    use_direction = _arguments.flag("use_direction", use_direction)
    return network.job().run(_core.codelength, network.core, cover, use_direction, how.threads)


def description_length(
    graph: GraphLike, communities: CommunitiesLike, *, weight: Weight = "weight", threads: int = 0
) -> DescriptionLength:
    """How briefly the communities describe the links. It is what kith.auto chooses by."""
    how = Reading(weight, threads=threads)
    network, given = _read(graph, communities, how)
    cover = _as_partition(given, "description_length")
    found = network.job().run(_core.description_length, network.core, cover, how.threads)
    return DescriptionLength(*found)


def profile(
    graph: GraphLike,
    communities: CommunitiesLike,
    *,
    leaders: int = 3,
    weight: Weight = "weight",
    threads: int = 0,
) -> list[Profile]:
    """A row for each community, with its `leaders` best-connected members."""
    how = Reading(weight, threads=threads)
    network, given = _read(graph, communities, how)
    cover, leaders = given.cover(), _arguments.count("leaders", leaders)
    rows = network.job().run(_core.profile, network.core, cover, leaders, how.threads)
    return [
        Profile(given.labels[group], size, inner, conductance, [network.nodes[v] for v in best])
        for group, (size, inner, conductance, best) in zip(cover.given, rows, strict=True)
    ]


def tag_quality(
    graph: GraphLike,
    communities: CommunitiesLike,
    *,
    tags: TagsLike | None = None,
    directed: bool | None = None,
    fold_case: bool = False,
    seed: int = 0,
    threads: int = 0,
) -> TagQuality:
    """What kith.tag_cut judges by. The seed matters only where users are sampled."""
    if tags is None and isinstance(graph, Graph):
        tags = graph.tags
    how = Reading(directed=directed, threads=threads, follows=True)
    network, held = with_tags(
        network_of(graph, how), tags, graph, _arguments.flag("fold_case", fold_case)
    )
    cover = matched(communities, network.nodes, "communities").cover()
    settings = _arguments.seed(seed), how.threads
    return TagQuality(*network.job().run(_core.tag_quality, network.core, held, cover, *settings))


def stability(
    graph: GraphLike,
    method: str = "leiden",
    *,
    runs: int = 100,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    **options: Any,
) -> Stability:
    """How alike a method's answers are, over seeds that count up from `seed`. See kith.detect."""
    runs, seed = _arguments.count("runs", runs), _arguments.seed(seed)
    request = prepared(method_named(method), graph, options, weight, directed, seed, threads)
    job = request.network.job()
    asked = request.input, request.core, runs, job.stop, job.reporter(progress)
    return Stability(*job.run(_core.stability, *asked))
