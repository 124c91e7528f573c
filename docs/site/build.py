"""Builds the documentation site into build/site: the pages, and references for C++ and Python.

It fails on a broken link or anchor, on anything loaded from another host, and on a public name
without documentation. It reads only the sources, so kith need not be built or installed.
"""

import shutil
import sys

from cpp_reference import cpp_page, run_doxygen, undocumented_cpp
from python_reference import public_python, python_page, undocumented_python
from site_files import HERE, PAGES, ROOT, SITE, WORK, run, write
from site_links import broken_links
from site_pages import gather

FOUND_FIRST = "---\nsearch: {boost: 2}\n---\n"


def refuse(problems: list[str]) -> None:
    if problems:
        sys.exit("\n".join(sorted(set(problems))))


def main() -> None:
    for folder in SITE, WORK:
        shutil.rmtree(folder, ignore_errors=True)
    for path in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        gather(path)
    for asset in "iframe-worker.js", "wide.css":
        shutil.copy(HERE / asset, PAGES)

    cpp, python = run_doxygen(), public_python()
    refuse([*undocumented_cpp(cpp), *undocumented_python(python)])
    write(PAGES / "reference/cpp.md", FOUND_FIRST + cpp_page(cpp))
    write(PAGES / "reference/python.md", FOUND_FIRST + python_page(python))

    run([sys.executable, "-m", "mkdocs", "build", "--config-file", str(HERE / "mkdocs.yml")])
    (SITE / "404.html").unlink()  # only a server can use it
    refuse(list(broken_links()))
    print(f"docs: open {(SITE / 'index.html').relative_to(ROOT)}")


if __name__ == "__main__":
    main()
