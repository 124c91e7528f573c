"""Where the site is made, and what its steps share."""

import os
import re
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SITE = ROOT / "build/site"
WORK = ROOT / "build/site-work"
PAGES = WORK / "pages"


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def escape(text: str) -> str:
    """So that Markdown shows it as it is."""
    return re.sub(r"[*<\[]", lambda found: f"&#{ord(found[0])};", text)


def run(command: list[str]) -> None:
    settings = {"SITE": str(HERE), "NO_MKDOCS_2_WARNING": "1"}
    if subprocess.run(command, cwd=WORK, env=os.environ | settings).returncode != 0:
        sys.exit("docs: the site was not built")
