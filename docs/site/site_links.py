"""Checks the links of the finished site."""

import os
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

from site_files import ROOT, SITE, read


class Page(HTMLParser):
    """The anchors of an HTML file, the addresses that it links to, and those that it loads."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors: set[str | None] = {""}
        self.links: set[str] = set()
        self.loads: set[str] = set()
        self.feed(read(path))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        self.anchors |= {given.get("id"), given.get("name")}
        if address := given.get("href") or given.get("src"):
            (self.links if tag == "a" else self.loads).add(address)


def broken_links() -> Iterator[str]:
    """Also those that MkDocs does not see: in raw HTML, and in or into the references."""
    pages = {path: Page(path) for path in SITE.rglob("*.html")}
    for path, page in pages.items():
        for address in page.links | page.loads:
            url, where = urlsplit(address), path.relative_to(ROOT)
            target = Path(os.path.normpath(path.parent / unquote(url.path))) if url.path else path
            if url.scheme or url.netloc:
                if url.netloc and address in page.loads:
                    yield f"{where}: {address} is loaded from another host"
            elif target not in pages and not (SITE in target.parents and target.is_file()):
                yield f"{where}: {address} is not in the site"
            elif target in pages and unquote(url.fragment) not in pages[target].anchors:
                yield f"{where}: {address} names no anchor"
