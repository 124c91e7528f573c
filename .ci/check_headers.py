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


def problems_of(header: Path) -> str:
    name = header.relative_to(INCLUDE).as_posix()
    problems = [
        f"{name} must not include {other}\n"
        for other in re.findall(r"#include <(kith/.*)>", header.read_text())
        if name != "kith/kith.hpp" and layer(other) not in MAY_INCLUDE[layer(name)]
    ]
    compiled = subprocess.run(
        ["g++", "-std=c++20", "-fsyntax-only", f"-I{INCLUDE}", "-xc++", "-"],
        input=f"#include <{name}>\n",
        capture_output=True,
        text=True,
    )
    return "".join(problems) + (compiled.stderr if compiled.returncode != 0 else "")


def main() -> None:
    headers = sorted(INCLUDE.rglob("*.hpp"))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        problems = "".join(pool.map(problems_of, headers))
    if problems:
        sys.exit(problems)
    print(f"{len(headers)} headers compile alone")


if __name__ == "__main__":
    main()
