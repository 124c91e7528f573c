"""Prints __init__.pyi, which tells type checkers of the functions that the table makes.

After a change to the table: python -m kith._stub > apps/python/kith/__init__.pyi
"""

import inspect
import textwrap

import kith

from ._functions import FUNCTIONS

_HEAD = '''\
"""{summary}"""

# Written by `python -m kith._stub`, from the table of methods.

from collections.abc import Callable
from typing import Any, Literal

{imports}

__version__: str
'''


def _definition(name: str) -> str:
    graph, *keywords = inspect.signature(FUNCTIONS[name]).parameters.values()
    parameters = "".join(f"    {parameter},\n" for parameter in [graph, "*", *keywords])
    body = textwrap.indent(f'"""{FUNCTIONS[name].__doc__}\n"""', "    ")
    return f"\ndef {name}(\n{parameters.replace(chr(39), chr(34))}) -> Result:\n{body}\n"


def stub() -> str:
    homes = vars(kith)["_HOMES"]
    names = sorted(homes, key=lambda name: (name.islower(), name.lower()))  # as ruff sorts them
    lines = [f"from .{homes[name]} import {name} as {name}" for name in names]
    lines.append(
        "from ._types import CommunitiesLike, FeaturesLike, GraphLike, SizesLike, TagsLike, Weight"
    )
    imports = "\n".join(
        ["from . import tl as tl", *sorted(lines, key=lambda line: line.split()[1])]
    )
    head = _HEAD.format(summary=str(kith.__doc__).splitlines()[0], imports=imports)
    return head + "".join(map(_definition, FUNCTIONS))


if __name__ == "__main__":
    print(stub(), end="")
