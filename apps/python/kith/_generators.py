"""Synthetic networks, whose planted communities are their `truth`. The nodes count from 0."""

from collections.abc import Iterable
from typing import Literal

from . import _arguments, _core
from ._arguments import count, flag, number
from ._communities import Communities
from ._graph import Graph
from ._network import Network
from ._running import Job


def _planted(core: _core.Graph, cover: _core.Cover, tags: list[list[str]] | None) -> Graph:
    graph = Graph(Network(core, range(len(cover.strongest()))))
    graph.truth = Communities(graph.nodes, cover)
    graph.tags = None if tags is None else dict(enumerate(tags))
    return graph


def generate_lfr(
    nodes: int = 1000,
    *,
    degree: float = 20.0,
    max_degree: int = 50,
    mu: float = 0.3,
    min_size: int = 20,
    max_size: int = 100,
    degree_exponent: float = 2.0,
    size_exponent: float = 1.0,
    overlapping_nodes: int = 0,
    memberships: int = 2,
    seed: int = 0,
    threads: int = 0,
) -> Graph:
    """The synthetic LFR benchmark: degrees and community sizes follow power laws.

    Args:
        degree: The mean degree.
        mu: The share of a node's edges that leave its communities.
        min_size, max_size: Of a community.
        degree_exponent, size_exponent: How fast high degrees and large communities get rare.
        overlapping_nodes: How many nodes are each in `memberships` communities.
    """
    made = Job().run(
        _core.generate_lfr,
        count("nodes", nodes),
        number("degree", degree),
        count("max_degree", max_degree),
        number("mu", mu),
        count("min_size", min_size),
        count("max_size", max_size),
        number("degree_exponent", degree_exponent),
        number("size_exponent", size_exponent),
        count("overlapping_nodes", overlapping_nodes),
        count("memberships", memberships),
        _arguments.seed(seed),
        _arguments.threads(threads),
    )
    return _planted(*made)


def generate_blocks(
    nodes: int = 1000,
    *,
    structure: Literal["assortative", "bipartite", "core-periphery", "cycle"] = "assortative",
    blocks: int = 2,
    degree: float = 20.0,
    mixing: float | None = None,
    sizes: Iterable[int] | None = None,
    probabilities: Iterable[Iterable[float]] | None = None,
    directed: bool = False,
    seed: int = 0,
    threads: int = 0,
) -> Graph:
    """A synthetic block model, from a preset `structure` or from your own matrix.

    Args:
        degree: The mean degree; outgoing, if directed.
        mixing: The share of edges against the structure. By default 0.1, and 0.02 in a periphery.
        sizes: In place of a preset: the blocks' sizes.
        probabilities: And the chance of a link between each two, as a square table.
    """
    directed = flag("directed", directed)
    preset = (
        _arguments.word("structure", structure),
        count("nodes", nodes),
        count("blocks", blocks),
        number("degree", degree),
        None if mixing is None else number("mixing", mixing),
    )
    if sizes is None and probabilities is None:
        counts, chances = Job().run(_core.block_preset, *preset, directed)
    elif sizes is None or probabilities is None or preset != ("assortative", 1000, 2, 20, None):
        raise ValueError("sizes and probabilities go together, in place of a preset's options")
    else:
        rows = list(probabilities)
        if not all(isinstance(row, Iterable) for row in rows):
            raise TypeError(
                "probabilities must be a square table, such as [[0.5, 0.1], [0.1, 0.5]]"
            )
        chances = [[number("a probability", chance) for chance in row] for row in rows]
        counts = [count("a size", size) for size in sizes]
    shared = directed, _arguments.seed(seed), _arguments.threads(threads)
    return _planted(*Job().run(_core.generate_blocks, counts, chances, *shared))


def generate_tagged(
    users: int = 400,
    *,
    groups: int = 6,
    overlap: float = 0.1,
    follows: float = 10.0,
    mixing: float = 0.15,
    group_tags: int = 8,
    popularity: float = 0.8,
    noise_tags: int = 200,
    noise: float = 2.0,
    seed: int = 0,
    threads: int = 0,
) -> Graph:
    """A synthetic follow network whose overlapping groups share `tags`.

    Args:
        overlap: The share of users in two groups.
        follows: A user's mean number of follows, of which a share `mixing` goes to anyone at all.
        group_tags: The tags of each group, whose first is held by a share `popularity` of it.
        noise_tags: The tags of no group, of which a user draws `noise` on average.
    """
    made = Job().run(
        _core.generate_tagged,
        count("users", users),
        count("groups", groups),
        number("overlap", overlap),
        number("follows", follows),
        number("mixing", mixing),
        count("group_tags", group_tags),
        number("popularity", popularity),
        count("noise_tags", noise_tags),
        number("noise", noise),
        _arguments.seed(seed),
        _arguments.threads(threads),
    )
    return _planted(*made)
