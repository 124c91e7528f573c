"""Gathers the manual's pages, and makes pages of the files that they link to."""

import os
import re
import shutil
from pathlib import Path
from urllib.parse import unquote

from site_files import PAGES, ROOT, escape, read, write

IMAGES = {".png", ".svg", ".jpg", ".gif"}
CODE_OR_LINK = re.compile(r"(`+).*?\1|(\]\(|^\[[^\]\n]+\]: +)([^\s)#]+)", re.M | re.S)
CODE_OR_SUBSCRIPT = re.compile(r"(`+).*?\1|^    [^\n]*|(?<=\w)(\[\w+\])(?=\[)", re.M | re.S)


def page_for(path: Path) -> Path:
    """Where a file or folder of the repository goes among the pages."""
    copy = PAGES / path.relative_to(ROOT)
    return copy if path.suffix in {".md", *IMAGES} else Path(f"{copy}.source.md")


def as_markdown(path: Path) -> str:
    if path.suffix == ".md":  # mkdocstrings would take theta[r][i] for a link
        return CODE_OR_SUBSCRIPT.sub(lambda s: escape(s[2]) if s[2] else s[0], read(path))
    title = f"---\nsearch: {{exclude: true}}\n---\n# {path.relative_to(ROOT)}\n\n"
    if path.is_dir():
        names = sorted(p.name for p in path.iterdir() if not p.name.startswith((".", "__pycache")))
        return title + "".join(f"- [`{name}`]({path.name}/{name})\n" for name in names)
    text = path.read_text(encoding="utf-8", errors="replace")
    return f"{title}`````{path.suffix[1:] or 'text'}\n{text}\n`````\n"


def gather(path: Path) -> None:
    """Makes a page of the path and of all that it links to. MkDocs reports the links left over."""
    page = page_for(path)
    if page.exists():
        return
    write(page, "")
    if path.suffix in IMAGES:
        shutil.copyfile(path, page)
        return

    def follow(found: re.Match[str]) -> str:
        target = (path.parent / unquote(found[3] or "")).resolve()
        ours = ROOT in target.parents and not target.is_relative_to(ROOT / "build")
        if not (found[3] and ours and target.exists()):
            return found[0]
        gather(target)
        return found[2] + os.path.relpath(page_for(target), page.parent)

    write(page, CODE_OR_LINK.sub(follow, as_markdown(path)))
