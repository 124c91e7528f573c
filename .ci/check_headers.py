"""Checks that each header compiles alone, and that includes point one way."""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[1] / "include"
BASE = {"", "detail"}  # the top folder holds the types and errors that everything shares
DATA = BASE | {"graph", "community"}
MAY_INCLUDE = {
    "": BASE,
    "detail": BASE,
    "graph": BASE | {"graph"},
    "community": BASE | {"community"},
    "io": DATA | {"io"},
    "analysis": DATA | {"analysis"},
    "metrics": DATA | {"analysis", "metrics"},
    "detect": DATA | {"analysis", "metrics", "detect"},
    "generate": DATA | {"analysis", "metrics", "generate"},
}


def layer(name: str) -> str:
    return name.split("/")[1] if name.count("/") > 1 else ""


def compile_errors(name: str) -> str:
    compiled = subprocess.run(
        ["g++", "-std=c++20", "-fsyntax-only", f"-I{INCLUDE}", "-xc++", "-"],
        input=f"#include <{name}>\n",
        capture_output=True,
        text=True,
    )
    return compiled.stderr if compiled.returncode != 0 else ""


def main() -> None:
    includes = {
        header.relative_to(INCLUDE).as_posix(): re.findall(r"#include <(.*)>", header.read_text())
        for header in sorted(INCLUDE.rglob("*.hpp"))
    }
    problems = [
        f"{name} must not include {other}\n"
        for name, others in includes.items()
        for other in others
        if other in includes and name != "kith/kith.hpp"
        if layer(other) not in MAY_INCLUDE[layer(name)]
    ]
    # A header that another includes before anything else is compiled alone in passing.
    leading = {others[0] for others in includes.values() if others}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        problems += pool.map(compile_errors, sorted(includes.keys() - leading))
    if any(problems):
        sys.exit("".join(problems))
    print(f"{len(includes)} headers compile alone")


if __name__ == "__main__":
    main()
