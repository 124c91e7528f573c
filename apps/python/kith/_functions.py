"""Makes a function, with a signature and a docstring, of each row of the table of methods."""

import inspect
import textwrap
from collections.abc import Callable
from inspect import Parameter
from typing import Any

from . import _layering
from ._detect import detect
from ._result import Result
from ._table import FOLD_CASE, Method, Option, methods
from ._types import GraphLike

_ANNOTATIONS = {
    "flag": "bool",
    "count": "int",
    "number": "float",
    "labels": "CommunitiesLike",
    "tags": "TagsLike",
    "features": "FeaturesLike",
    "sizes": "SizesLike",
}
_FORMS = {
    "labels": ": a result, a label a node or a mapping; a node with -1, None or no entry is free",
    "tags": ": a mapping from users to lists, a list for each node, a path, a Series, a data "
    "frame, or the names of node attributes",
    "features": ": an array or sparse matrix with a row a node, a data frame, a mapping, a path, "
    "or the names of node attributes",
    "sizes": ": a number a node, or a mapping",
}
_SHARED = {
    "weight": "Weight",
    "directed": "bool | None",
    "seed": "int",
    "threads": "int",
    "progress": "Callable[[Progress], object] | None",
    "by_size": "bool",
    "node_table": "Any",
}


def _parameter(option: Option) -> Parameter:
    kind = _ANNOTATIONS.get(option.type) or f"Literal{list(option.words)}"
    annotation = f"{kind} | None" if option.default is None else kind
    return Parameter(
        option.name, Parameter.KEYWORD_ONLY, default=option.default, annotation=_Source(annotation)
    )


class _Source(str):
    """An annotation that prints without quotes."""

    def __repr__(self) -> str:
        return str(self)


def _layer_arguments(method: Method) -> dict[str, tuple[str, str]]:
    return _layering.ARGUMENTS if method.name == "leiden" else {}


def signature(method: Method) -> inspect.Signature:
    usual = inspect.signature(detect).parameters
    graph = usual["graph"].replace(annotation=_Source("GraphLike"))
    shared = [usual[name].replace(annotation=_Source(kind)) for name, kind in _SHARED.items()]
    own = list(map(_parameter, method.options.values()))
    if "tags" in method.options:
        own.append(_parameter(FOLD_CASE))
    for name, (kind, _) in _layer_arguments(method).items():
        own.append(Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=_Source(kind)))
    return inspect.Signature([graph, *own, *shared], return_annotation=_Source("Result"))


def docstring(method: Method) -> str:
    entries = ["graph: A kith.Graph, or anything that makes one."]
    entries += [f"{o.name}: {o.help}{_FORMS.get(o.type, '')}." for o in method.options.values()]
    entries += [f"{FOLD_CASE.name}: {FOLD_CASE.help}."] * ("tags" in method.options)
    entries += [f"{name}: {text}." for name, (_, text) in _layer_arguments(method).items()]
    entries += [f"{', '.join(_SHARED)}: As for kith.detect."]
    wrapper = textwrap.TextWrapper(92, initial_indent=" " * 4, subsequent_indent=" " * 8)
    return "\n".join(
        [f"{method.name}: {method.summary}.", "", "Args:", *map(wrapper.fill, entries)]
    )


def _function(method: Method) -> Callable[..., Result]:
    def run(graph: GraphLike = None, **options: Any) -> Result:
        return detect(graph, method.name, **options)

    run.__name__ = run.__qualname__ = method.name.replace("-", "_")
    run.__module__ = "kith"
    run.__doc__ = docstring(method)
    run.__signature__ = signature(method)  # type: ignore[attr-defined]
    return run


FUNCTIONS = {function.__name__: function for function in map(_function, methods())}
