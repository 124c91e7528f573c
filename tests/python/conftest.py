"""The tests take the installed package, and compare it with the command whose path is in $KITH."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
COMMAND = Path(os.environ.get("KITH", ROOT / "build" / "release" / "kith")).resolve()


@pytest.fixture
def data():
    return ROOT / "data"


@pytest.fixture
def command(tmp_path):
    """Runs the command in the test's folder, and returns its standard output."""

    def run(*arguments):
        words = [COMMAND, *map(str, arguments)]
        ended = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
        assert ended.returncode == 0, ended.stderr
        return ended.stdout

    return run


@pytest.fixture
def answer(command, tmp_path):
    """The command's rows (node, community) and its summary."""

    def run(*arguments):
        lines = command(*arguments, "--summary", "summary.json").splitlines()[1:]
        summary = json.loads((tmp_path / "summary.json").read_text())
        return [tuple(line.split("\t")[:2]) for line in lines], summary

    return run
