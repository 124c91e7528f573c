"""The extension that python/binding builds."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_Ids = NDArray[np.int64]
_Labels = NDArray[np.uint32]
_Reals = NDArray[np.float64]
_Progress = Callable[[str, int, int], None] | None
_Planted = tuple[Graph, Cover, list[list[str]] | None]

version: str
gzip_bytes: int
gzip_ratio: int
source_keys: list[str]
target_keys: list[str]
weight_keys: list[str]

class Stop:
    def request(self) -> None: ...

class Tags:
    def __init__(self, lists: list[list[str]], /) -> None: ...
    def padded(self, nodes: int, /) -> Tags: ...

class Features:
    def notes(self) -> list[str]: ...
    def reorder(self, rows: _Labels, /) -> None: ...
    def __len__(self) -> int: ...

class Graph:
    edge_count: int
    directed: bool
    weighted: bool
    def rows(self) -> tuple[_Ids, _Ids, _Reals | None]: ...

class Merged:
    repeats: int
    zero_weights: int
    both_directions: bool

class Edges:
    def __init__(
        self, nodes: int, sources: _Ids, targets: _Ids, weights: _Reals | None, signed: bool, /
    ) -> None: ...
    def as_list(self, directed: bool, halve: bool, threads: int, /) -> tuple[Graph, Merged]: ...
    def as_matrix(self, directed: bool | None, threads: int, /) -> Graph: ...

class Cover:
    given: list[int]
    def strongest(self) -> _Ids: ...
    def overlaps(self) -> tuple[_Ids, _Ids, _Reals] | None: ...
    def __len__(self) -> int: ...

def borrow(
    indptr: _Ids, indices: NDArray[Any], data: NDArray[Any] | None, signed: bool, threads: int, /
) -> Graph | None: ...
def cover(count: int, nodes: _Labels, communities: _Labels, strengths: _Reals, /) -> Cover: ...
def read_network(
    name: str, more: Callable[[], bytes], utf8: bool, options: dict[str, Any], /
) -> dict[str, Any]: ...
def read_tags(
    name: str, more: Callable[[], bytes], nodes: list[str], /
) -> tuple[list[str], list[list[str]], list[str]]: ...
def features(columns: list[str], starts: _Ids, indices: _Labels, values: _Reals, /) -> Features: ...
def read_features(
    name: str, more: Callable[[], bytes], nodes: list[str], /
) -> tuple[list[str], Features, list[str]]: ...
def methods() -> list[tuple[Any, ...]]: ...
def method_named(name: str, /) -> str: ...
def detect(
    graph: Graph,
    method: str,
    options: dict[str, Any],
    seed: int,
    threads: int,
    stop: Stop,
    progress: _Progress,
    /,
) -> tuple[Cover, dict[str, Any]]: ...
def stability(
    graph: Graph,
    method: str,
    options: dict[str, Any],
    runs: int,
    seed: int,
    threads: int,
    stop: Stop,
    progress: _Progress,
    /,
) -> tuple[float, float, float]: ...
def update(
    graph: Graph,
    previous: _Labels,
    options: dict[str, Any],
    seed: int,
    threads: int,
    stop: Stop,
    progress: _Progress,
    /,
) -> tuple[Cover, dict[str, Any]]: ...
def changed_nodes(now: Graph, before: Graph, places: _Labels, /) -> list[int]: ...
def modularity(
    graph: Graph, cover: Cover, resolution: float, use_direction: bool, threads: int, /
) -> float: ...
def quality(
    graph: Graph,
    cover: Cover,
    objective: str,
    resolution: float,
    signed: bool,
    bipartite: bool,
    use_direction: bool,
    threads: int,
    /,
) -> float: ...
def codelength(graph: Graph, cover: Cover, use_direction: bool, threads: int, /) -> float: ...
def description_length(graph: Graph, cover: Cover, threads: int, /) -> tuple[float, float]: ...
def profile(
    graph: Graph, cover: Cover, leaders: int, threads: int, /
) -> list[tuple[int, int, float, list[int]]]: ...
def tag_quality(
    graph: Graph, tags: Tags, cover: Cover, seed: int, threads: int, /
) -> tuple[float, float, float, float]: ...
def nmi(a: Cover, b: Cover, mean: str, /) -> float: ...
def ami(a: Cover, b: Cover, mean: str, /) -> float: ...
def jaccard(a: Cover, b: Cover, /) -> float: ...
def f_same(a: Cover, b: Cover, /) -> float: ...
def adjusted_rand(a: Cover, b: Cover, /) -> float: ...
def misplaced(a: Cover, b: Cover, /) -> list[int]: ...
def overlapping_nmi(a: Cover, b: Cover, form: str, /) -> float: ...
def f1(a: Cover, b: Cover, /) -> float: ...
def omega(a: Cover, b: Cover, /) -> float: ...
def generate_lfr(*options: float) -> _Planted: ...
def generate_tagged(*options: float) -> _Planted: ...
def block_preset(
    structure: str, nodes: int, blocks: int, degree: float, mixing: float | None, directed: bool, /
) -> tuple[list[int], list[list[float]]]: ...
def generate_blocks(
    sizes: Sequence[int],
    probabilities: Sequence[Sequence[float]],
    directed: bool,
    seed: int,
    threads: int,
    /,
) -> _Planted: ...
