"""A tracker's nodes as text, which C++ can compare and save."""

import ast
import math
import re
from typing import Any

import numpy as np

_LITERAL = "\x01"  # before the repr of a node that is not plain text
_OBJECT = "\x02"  # before the number of a node that no literal can stand for


def _as_literal(node: Any) -> Any:
    """Nodes that are equal get the same. Raises TypeError if there is none."""
    node = node.item() if isinstance(node, np.number | np.bool_) else node
    if isinstance(node, float) and math.isnan(node):
        raise ValueError("a node is NaN, which equals no other node and not even itself")
    if isinstance(node, int) or (isinstance(node, float) and node.is_integer()):
        return int(node)
    if isinstance(node, tuple):
        return tuple(map(_as_literal, node))
    if isinstance(node, str):
        return str.__str__(node)
    if type(node) is bytes or (type(node) is float and math.isfinite(node)):
        return node
    raise TypeError


class NodeTexts:
    def __init__(self) -> None:
        self.objects: list[Any] = []
        self._numbers: dict[Any, int] = {}

    def text(self, node: Any, *, keep: bool = False) -> str:
        """Only with `keep` is an unknown object remembered."""
        if isinstance(node, str) and node.isprintable():
            return str.__str__(node)
        if node is None:
            raise ValueError("a node cannot be None")
        try:
            return _LITERAL + repr(_as_literal(node))
        except TypeError:
            if keep and self._numbers.setdefault(node, len(self.objects)) == len(self.objects):
                self.objects.append(node)
            return _OBJECT + str(self._numbers.get(node, ""))

    def node(self, text: str) -> Any:
        if text.startswith(_LITERAL):
            return int(text[1:]) if text[1:].isdecimal() else ast.literal_eval(text[1:])
        return self.objects[int(text[1:])] if text.startswith(_OBJECT) else text

    def in_words(self, message: str) -> str:
        """A message of the library, with the nodes as Python shows them."""
        message = re.sub(f"'{_LITERAL}(.*?)'(?= (to|is|was|has|would) )", r"\1", message)
        return re.sub(
            f"'({_OBJECT}(\\d*))'",
            lambda at: repr(self.node(at[1])) if at[2] else "a node",
            message,
        )
