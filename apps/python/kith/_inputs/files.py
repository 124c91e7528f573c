"""Files. Python opens, unpacks and decodes them, and the library's readers do the rest."""

import codecs
import gzip
import os
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BufferedReader
from numbers import Integral
from typing import Any

import numpy as np

from .. import _core
from .._arguments import whole, word
from .._network import Network, Reading
from .._notes import mentions, pass_on
from .._running import Job
from .._types import FilePath, Names, Phrase
from .columns import Table, as_text

_PIECE_BYTES = 1 << 20
_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def _unpacked(file: BufferedReader, name: str) -> Iterator[bytes]:
    if not file.peek(2).startswith(b"\x1f\x8b"):
        yield from iter(lambda: file.read(_PIECE_BYTES), b"")
        return
    try:
        with gzip.open(file) as plain:
            while piece := plain.read(_PIECE_BYTES):
                packed = file.tell() if file.seekable() else plain.tell()
                if plain.tell() > _core.gzip_bytes + _core.gzip_ratio * packed:
                    raise OSError(
                        f"{name}: the gzip data expands more than {_core.gzip_ratio} times, which "
                        "is the limit; if the file is sound, unpack it first"
                    )
                yield piece
    except EOFError:
        raise OSError(f"{name}: the gzip data ends early: the file is truncated") from None
    except (zlib.error, gzip.BadGzipFile) as cause:
        raise OSError(f"{name}: the gzip data is damaged: {cause}") from None


def _as_utf8(pieces: Iterator[bytes], encoding: str, name: str) -> Iterator[bytes]:
    """A byte-order mark outranks the encoding, and the readers obey it."""
    piece = next(pieces, b"")
    if piece.startswith((*_BYTE_ORDER_MARKS, _core.graph_file_mark)):
        yield piece
        yield from pieces
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        while piece:
            yield decoder.decode(piece).encode()
            piece = next(pieces, b"")
        yield decoder.decode(b"", final=True).encode()
    except UnicodeError:
        raise OSError(f"{name}: the text is not valid {encoding}; check encoding=") from None


@contextmanager
def _opened(
    path: FilePath, job: Job, encoding: str | None = None
) -> Iterator[tuple[str, Callable[[], bytes]]]:
    """The file's name, and a function that gives its next bytes."""
    name = word("path", os.fsdecode(path))
    with open(path, "rb") as file:
        pieces = _unpacked(file, name)
        filled = filter(None, pieces if encoding is None else _as_utf8(pieces, encoding, name))
        yield name, job.relayed(lambda: next(filled, b""))


def _can_be_mapped(path: FilePath) -> bool:
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return file.read(len(_core.graph_file_mark)) == _core.graph_file_mark


def _column(name: str, given: object) -> str:
    if given is None or isinstance(given, str):
        return word(name, given or "")
    return str(whole(f"{name}, unless it is a column's name,", given))


def reader_options(how: Reading, **layout: Any) -> dict[str, Any]:
    """By their names in the workflow's table of reading options. None leaves the default."""
    if asked := how.layering:
        layout[asked.kind] = _column(asked.kind, asked.column)
        layout["slice_end"] = _column("slice_end", asked.end_column)
        layout |= {"slice_width": asked.slice_width, "date_order": asked.date_order}
    return layout | {
        "directed": how.directed,
        "follows": how.follows,
        "source": _column("source", how.source),
        "target": _column("target", how.target),
        "weight": "" if how.usual_weight else _column("weight", how.weight),
        "unweighted": how.weight is None,
        "signed": how.signed,
        "bipartite": how.bipartite,
        "threads": how.threads,
    }


def from_file(path: FilePath, how: Reading, encoding: str | None = None, **layout: Any) -> Network:
    how.refuse("a file", "nodes")
    options = reader_options(how, **layout)
    job = Job()
    with _opened(path, job, encoding) as (name, more):
        pass_on(_core.notes_before_reading(name), name)
        source = os.fsencode(path) if _can_be_mapped(path) else more
        read = job.run(_core.read_network, name, source, encoding is not None, options, job.stop)
    pass_on(read["notes"], name)
    layers = read["layers"] if how.layering else None
    core = read["graph"] if layers is None else layers.outline()
    pass_on(read["merged"].notes(core.weighted), name)
    names = read["names"]
    if read["side_prefixes"]:
        names = [("left" if text[0] == "L" else "right", text[1:]) for text in names]
    attributes = by_node(read["attributes"], names)
    sides = np.array(read["sides"], np.bool_) if read["sides"] else None
    return Network(core, names, how.signed, sides, (), attributes, layers, read["layer_names"])


def by_node(attributes: dict[str, Any], names: Names) -> dict[str, dict[Any, str]]:
    return {
        key: {names[node]: value for node, value in zip(nodes, values, strict=True)}
        for key, (nodes, values) in attributes.items()
    }


def read_beside(
    reader: Callable[..., tuple[list[str], Any, list[Phrase]]],
    source: FilePath | Table,
    nodes: Names,
    argument: str = "",
) -> tuple[Names, Any]:
    """The nodes with any new ones, and the table. A name in the file is the node that reads so."""
    texts = [word("node", str(node)) for node in nodes]
    if len(set(texts)) != len(texts):
        raise ValueError("a table cannot tell apart nodes whose names read the same")
    job = Job()
    if isinstance(source, Table):
        name, pieces = argument, [b"", b"sep=\t\n" + as_text(source, source.length)[0].encode()]
        try:
            names, table, notes = job.run(reader, name, job.relayed(pieces.pop), texts)
        except OSError as refusal:
            raise ValueError(str(refusal)) from None
        notes = [note for note in notes if not mentions(note, "index_columns")]
    else:
        with _opened(source, job) as (name, more):
            names, table, notes = job.run(reader, name, more, texts)
    pass_on(notes, name)
    numbered = isinstance(source, Table) and all(isinstance(node, Integral) for node in nodes)
    new = [int(n) if numbered and n.isdecimal() else n for n in names[len(nodes) :]]
    return [*nodes, *new], table
