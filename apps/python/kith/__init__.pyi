"""Finds communities in networks."""

# Written by `python -m kith._stub`, from the table of methods.

from collections.abc import Callable
from typing import Any, Literal

from . import tl as tl
from ._around import LocalCommunity as LocalCommunity
from ._around import around as around
from ._around import community_around as community_around
from ._bundled import load as load
from ._communities import Communities as Communities
from ._comparisons import adjusted_rand as adjusted_rand
from ._comparisons import ami as ami
from ._comparisons import f1 as f1
from ._comparisons import f_same as f_same
from ._comparisons import jaccard as jaccard
from ._comparisons import misplaced as misplaced
from ._comparisons import nmi as nmi
from ._comparisons import omega as omega
from ._comparisons import overlapping_nmi as overlapping_nmi
from ._describe import Description as Description
from ._describe import describe as describe
from ._detect import detect as detect
from ._generators import generate_blocks as generate_blocks
from ._generators import generate_lfr as generate_lfr
from ._generators import generate_tagged as generate_tagged
from ._graph import Graph as Graph
from ._graph import read_graph as read_graph
from ._layers import multiplex as multiplex
from ._layers import slices as slices
from ._measures import DescriptionLength as DescriptionLength
from ._measures import Profile as Profile
from ._measures import Stability as Stability
from ._measures import TagQuality as TagQuality
from ._measures import codelength as codelength
from ._measures import description_length as description_length
from ._measures import modularity as modularity
from ._measures import profile as profile
from ._measures import quality as quality
from ._measures import stability as stability
from ._measures import tag_quality as tag_quality
from ._notes import KithWarning as KithWarning
from ._points import knn_graph as knn_graph
from ._result import Result as Result
from ._running import Progress as Progress
from ._slices import SlicedResult as SlicedResult
from ._slices import SliceEvent as SliceEvent
from ._statistics import Betweenness as Betweenness
from ._statistics import Clustering as Clustering
from ._statistics import PathLength as PathLength
from ._statistics import average_path_length as average_path_length
from ._statistics import betweenness as betweenness
from ._statistics import clustering as clustering
from ._statistics import components as components
from ._statistics import core_numbers as core_numbers
from ._statistics import degrees as degrees
from ._statistics import density as density
from ._statistics import pagerank as pagerank
from ._table import Method as Method
from ._table import Option as Option
from ._table import methods as methods
from ._tracker import Changes as Changes
from ._tracker import Move as Move
from ._tracker import Tracker as Tracker
from ._types import CommunitiesLike, FeaturesLike, GraphLike, SizesLike, TagsLike, Weight
from ._update import Event as Event
from ._update import update as update

__version__: str

def auto(
    graph: GraphLike,
    *,
    levels: bool = False,
    tags: TagsLike | None = None,
    features: FeaturesLike | None = None,
    k: int | None = None,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    fold_case: bool = False,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """auto: chooses the scale, and says if there is nothing to find.

    Args:
        graph: A kith.Graph, or anything that makes one.
        levels: Write up to five good scales, finest first.
        tags: The nodes' tags, used beside the links: a mapping from users to lists, a list for
            each node, a path, a Series, a data frame, or the names of node attributes.
        features: Numbers that describe each node, used beside the links: an array or sparse
            matrix with a row a node, a data frame, a mapping, a path, or the names of node
            attributes.
        k: The number of communities.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        fold_case: Take tags that differ only in case as one.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def leiden(
    graph: GraphLike,
    *,
    resolution: float = 1.0,
    restarts: int | None = None,
    start: CommunitiesLike | None = None,
    fix: bool = False,
    objective: Literal["modularity", "cpm"] = "modularity",
    signed: bool = False,
    bipartite: bool = False,
    use_direction: bool = False,
    max_size: int | None = None,
    min_size: int | None = None,
    k: int | None = None,
    levels: bool = False,
    effort: Literal["fast", "normal", "best"] = "normal",
    split_above: int | None = None,
    node_sizes: SizesLike | None = None,
    max_iterations: int = 100,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    multiplex: Any = None,
    layer_weights: Any = None,
    slices: Any = None,
    slice_width: Any = None,
    slice_end: Any = None,
    date_order: str | None = None,
    coupling: float | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """leiden: maximises modularity or CPM, with limits if asked.

    Args:
        graph: A kith.Graph, or anything that makes one.
        resolution: More gives smaller communities.
        restarts: Independent starts, of which the best is kept.
        start: Starting labels: a result, a label a node or a mapping; a node with -1, None or
            no entry is free.
        fix: The nodes with a starting label keep it.
        objective: What is maximised.
        signed: Negative weights pull nodes apart.
        bipartite: Edges run between two kinds of node.
        use_direction: Maximise directed modularity.
        max_size: No community has more nodes.
        min_size: Smaller communities join a linked one.
        k: The number of communities.
        levels: Write each level of the hierarchy, finest first.
        effort: How hard to search.
        split_above: Run again inside each community of more nodes.
        node_sizes: Each node's size, for cpm and the limits on size: a number a node, or a
            mapping.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        multiplex: The column or edge attribute of each edge's kind: see kith.multiplex.
        layer_weights: A factor for each layer's term, by name, or as a list beside a list of
            graphs.
        slices: The column or edge attribute of each edge's time: see kith.slices.
        slice_width: Bins the times: a number, a timedelta, or such as "1h" or "1mo".
        slice_end: The column or edge attribute of the time at which each edge ends.
        date_order: Of dates such as 01/02/24: "dmy", "mdy" or "ymd".
        coupling: The reward for a node that keeps its community between slices.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def lpa(
    graph: GraphLike,
    *,
    guard: Literal["auto", "off", "on"] = "auto",
    start: CommunitiesLike | None = None,
    fix: bool = False,
    effort: Literal["fast", "normal"] = "normal",
    max_iterations: int = 1000,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """lpa: label propagation: the fastest.

    Args:
        graph: A kith.Graph, or anything that makes one.
        guard: Against one label flooding the graph.
        start: Starting labels: a result, a label a node or a mapping; a node with -1, None or
            no entry is free.
        fix: The nodes with a starting label keep it.
        effort: Whether to stop once few nodes move.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def lpa_classic(
    graph: GraphLike,
    *,
    guard: Literal["auto", "off", "on"] | None = None,
    max_iterations: int = 1000,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """lpa-classic: label propagation as first published.

    Args:
        graph: A kith.Graph, or anything that makes one.
        guard: Against one label flooding the graph.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def lpa_entropy(
    graph: GraphLike,
    *,
    guard: Literal["auto", "off", "on"] | None = None,
    max_iterations: int = 1000,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """lpa-entropy: the same, in order of label entropy.

    Args:
        graph: A kith.Graph, or anything that makes one.
        guard: Against one label flooding the graph.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def stable_lpa(
    graph: GraphLike,
    *,
    guard: Literal["auto", "off", "on"] | None = None,
    max_iterations: int = 1000,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """stable-lpa: label propagation that varies less by seed.

    Args:
        graph: A kith.Graph, or anything that makes one.
        guard: Against one label flooding the graph.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def cdabslp(
    graph: GraphLike,
    *,
    alpha: float | None = None,
    guard: Literal["auto", "off", "on"] | None = None,
    max_iterations: int = 1000,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """cdabslp: label propagation without chance.

    Args:
        graph: A kith.Graph, or anything that makes one.
        alpha: The neighbours' share in a node's influence.
        guard: Against one label flooding the graph.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def copra(
    graph: GraphLike,
    *,
    max_memberships: int | None = None,
    as_printed: bool = False,
    guard: Literal["auto", "off", "on"] | None = None,
    max_iterations: int = 1000,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """copra: overlapping label propagation.

    Args:
        graph: A kith.Graph, or anything that makes one.
        max_memberships: The most communities a node.
        as_printed: Use the paper's rule without our corrections.
        guard: Against one label flooding the graph.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def ocdabslp(
    graph: GraphLike,
    *,
    max_memberships: int | None = None,
    alpha: float | None = None,
    as_printed: bool = False,
    guard: Literal["auto", "off", "on"] | None = None,
    max_iterations: int = 1000,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """ocdabslp: overlapping label propagation without chance.

    Args:
        graph: A kith.Graph, or anything that makes one.
        max_memberships: The most communities a node.
        alpha: The neighbours' share in a node's influence.
        as_printed: Use the paper's rule without our corrections.
        guard: Against one label flooding the graph.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def slpa(
    graph: GraphLike,
    *,
    threshold: float = 0.1,
    guard: Literal["auto", "off", "on"] = "auto",
    max_iterations: int = 100,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """slpa: overlapping label propagation with a memory.

    Args:
        graph: A kith.Graph, or anything that makes one.
        threshold: The share of its memory that a node keeps a label for.
        guard: Against one label flooding the graph.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def similarity(
    graph: GraphLike,
    *,
    k: int | None = None,
    threshold: float | None = None,
    layers: int = 2,
    exact: bool = False,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """similarity: merges by multi-layer node similarity.

    Args:
        graph: A kith.Graph, or anything that makes one.
        k: The number of communities.
        threshold: The score that starts a group.
        layers: The rings of neighbours compared.
        exact: Never estimate the outer layers from a sample.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def girvan_newman(
    graph: GraphLike,
    *,
    k: int | None = None,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """girvan-newman: splits by edge betweenness; small graphs only.

    Args:
        graph: A kith.Graph, or anything that makes one.
        k: The number of communities.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def fast_greedy(
    graph: GraphLike,
    *,
    k: int | None = None,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """fast-greedy: merges greedily by modularity.

    Args:
        graph: A kith.Graph, or anything that makes one.
        k: The number of communities.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def fgsb(
    graph: GraphLike,
    *,
    k: int | None = None,
    threshold: float = 0.0,
    restarts: int | None = None,
    max_k: int = 32,
    overlapping: bool = False,
    tolerance: float = 1e-05,
    max_iterations: int = 1000,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """fgsb: block model: bipartite, core-periphery and more.

    Args:
        graph: A kith.Graph, or anything that makes one.
        k: The number of communities.
        threshold: Prune counts below this.
        restarts: Independent starts, of which the best is kept.
        max_k: The most groups tried without k.
        overlapping: Give every membership of at least a quarter.
        tolerance: Stop when two steps gain less log-likelihood an arc.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def link_communities(
    graph: GraphLike,
    *,
    k: int | None = None,
    threshold: float = 0.0,
    restarts: int | None = None,
    max_k: int = 32,
    overlapping: bool = False,
    tolerance: float = 1e-05,
    max_iterations: int = 1000,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """link-communities: block model of ordinary communities.

    Args:
        graph: A kith.Graph, or anything that makes one.
        k: The number of communities.
        threshold: Prune counts below this.
        restarts: Independent starts, of which the best is kept.
        max_k: The most groups tried without k.
        overlapping: Give every membership of at least a quarter.
        tolerance: Stop when two steps gain less log-likelihood an arc.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def tag_cut(
    graph: GraphLike,
    *,
    k: int | None = None,
    tags: TagsLike | None = None,
    gamma: float = 0.8,
    expand: bool = False,
    theta: float | None = None,
    alpha: float | None = None,
    as_printed: bool = False,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    fold_case: bool = False,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """tag-cut: overlapping communities named by tags.

    Args:
        graph: A kith.Graph, or anything that makes one.
        k: The number of communities.
        tags: The users' tags, which must be given: a mapping from users to lists, a list for
            each node, a path, a Series, a data frame, or the names of node attributes.
        gamma: Merge groups that are more alike than this.
        expand: Give users related tags first.
        theta: Expand by tags this related (0.6).
        alpha: Expand with this share of direct relation (0.5).
        as_printed: Use the paper's rule without our corrections.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        fold_case: Take tags that differ only in case as one.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def map_equation(
    graph: GraphLike,
    *,
    effort: Literal["fast", "normal", "best"] = "normal",
    restarts: int | None = None,
    start: CommunitiesLike | None = None,
    use_direction: bool = False,
    max_iterations: int = 100,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """map-equation: describes a random walk in the fewest bits, as Infomap does.

    Args:
        graph: A kith.Graph, or anything that makes one.
        effort: How hard to search.
        restarts: Independent starts, of which the best is kept.
        start: Starting labels: a result, a label a node or a mapping; a node with -1, None or
            no entry is free.
        use_direction: The walk follows the arcs' direction.
        max_iterations: The cap on the main loop.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def clique_percolation(
    graph: GraphLike,
    *,
    clique_size: int = 3,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """clique-percolation: overlapping communities of cliques that share all but one node.

    Args:
        graph: A kith.Graph, or anything that makes one.
        clique_size: More gives smaller, denser communities.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def lfm(
    graph: GraphLike,
    *,
    alpha: float = 1.0,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """lfm: overlapping communities, each grown from one node.

    Args:
        graph: A kith.Graph, or anything that makes one.
        alpha: More gives smaller communities.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """

def link_clustering(
    graph: GraphLike,
    *,
    threshold: float | None = None,
    tags: TagsLike | None = None,
    min_weight: float | None = None,
    strongest: int | None = None,
    reweight: Literal["shared", "allocation", "hubs"] | None = None,
    fold_case: bool = False,
    weight: Weight = "weight",
    directed: bool | None = None,
    seed: int = 0,
    threads: int = 0,
    progress: Callable[[Progress], object] | None = None,
    by_size: bool = False,
    node_table: Any = None,
) -> Result:
    """link-clustering: overlapping communities of edges whose ends are alike.

    Args:
        graph: A kith.Graph, or anything that makes one.
        threshold: Join the edges that are at least this alike.
        tags: The nodes' tags, used beside the links: a mapping from users to lists, a list for
            each node, a path, a Series, a data frame, or the names of node attributes.
        min_weight: First drop the edges that weigh less.
        strongest: First drop all but this many strongest edges of each node.
        reweight: Weigh each edge anew by the nodes around it.
        fold_case: Take tags that differ only in case as one.
        weight, directed, seed, threads, progress, by_size, node_table: As for kith.detect.
    """
