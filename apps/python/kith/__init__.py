"""Finds communities in networks.

    found = kith.leiden(graph, resolution=2, seed=7)
    found.membership     # a NumPy array, in the graph's node order
    found.communities    # a list of sets of the graph's own node names

kith.Graph says what a graph may be, and kith.methods() lists the methods.
"""

from . import tl
from ._around import LocalCommunity, around, community_around
from ._bundled import load
from ._communities import Communities
from ._comparisons import (
    adjusted_rand,
    ami,
    f1,
    f_same,
    jaccard,
    misplaced,
    nmi,
    omega,
    overlapping_nmi,
)
from ._core import version as __version__
from ._describe import Description, describe
from ._detect import detect
from ._functions import FUNCTIONS as _FUNCTIONS
from ._generators import generate_blocks, generate_lfr, generate_tagged
from ._graph import Graph, read_graph
from ._layers import multiplex, slices
from ._measures import (
    DescriptionLength,
    Profile,
    Stability,
    TagQuality,
    codelength,
    description_length,
    modularity,
    profile,
    quality,
    stability,
    tag_quality,
)
from ._notes import KithWarning
from ._points import knn_graph
from ._result import Result
from ._running import Progress
from ._slices import SlicedResult, SliceEvent
from ._statistics import (
    Betweenness,
    Clustering,
    PathLength,
    average_path_length,
    betweenness,
    clustering,
    components,
    core_numbers,
    degrees,
    density,
    pagerank,
)
from ._table import Method, Option, methods
from ._tracker import Changes, Move, Tracker
from ._update import Event, update

_HOMES = {
    name: value.__module__.removeprefix("kith.")
    for name, value in globals().items()
    if not name.startswith("_") and value is not tl
}
for _name in _HOMES:  # so that help, warnings and pickles name no private module
    globals()[_name].__module__ = __name__

globals().update(_FUNCTIONS)
__all__ = sorted([*_HOMES, *_FUNCTIONS, "tl"])
