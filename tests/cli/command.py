"""Runs the kith command, whose path is in $KITH, in a folder of its own for each test."""

import contextlib
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

KITH = str(Path(os.environ["KITH"]).resolve())
EMULATOR = shutil.which(os.environ.get("KITH_EMULATOR", ""))
COMMAND = [EMULATOR, KITH] if EMULATOR else [KITH]
HERE = Path(__file__).resolve().parent
KARATE = str(HERE.parents[1] / "data" / "karate.gml")

# Two triangles joined by the edge c - d. Split there, the modularity is 2 * (3/7 - 1/4).
TRIANGLES = "a b\nb c\nc a\nc d\nd e\ne f\nf d\n"
HALVES = "node\tcommunity\na\t0\nb\t0\nc\t0\nd\t1\ne\t1\nf\t1\n"
MODULARITY = 5 / 14
TAGS = "a\t音乐\nb\t音乐\nc\t音乐\nd\tfree jazz\ne\tfree jazz\nf\tfree jazz\n"

Result = subprocess.CompletedProcess[str]
posix_only = unittest.skipIf(KITH.endswith(".exe"), "Windows has tests/platforms/test_windows.py")


class CommandTest(unittest.TestCase):
    """Starts with the files `graph` and `halves`."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.write("graph", TRIANGLES)
        self.write("halves", HALVES)

    def write(self, name: str, content: str | bytes) -> None:
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)

    def read(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def files(self) -> set[str]:
        """Those beyond the first two, hidden ones too."""
        return set(os.listdir(self.folder)) - {"graph", "halves"}

    def has_unfinished_table(self) -> bool:
        with contextlib.suppress(FileNotFoundError):
            return any(path.stat().st_size > 0 for path in self.folder.glob(".kith-*"))
        return False

    def kith(self, line: str, status: int = 0, **how: Any) -> Result:
        """The line is split at spaces, and KARATE stands for that network's file."""
        words = [KARATE if word == "KARATE" else word for word in line.split(" ")] if line else []
        how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **how}
        if "stdin" not in how:
            how.setdefault("input", "")
        done = subprocess.run([*COMMAND, *words], cwd=self.folder, encoding="utf-8", **how)
        self.assertEqual(done.returncode, status, f"kith {line}\n{done.stderr}")
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error")  # which also exit with 1
        return done

    def facts(self, line: str, **how: Any) -> Any:
        return json.loads(self.kith(line + " --json", **how).stdout)

    def summary(self, line: str) -> Any:
        """What detect reports. Its table goes to the file `out`."""
        return json.loads(self.kith(f"detect {line} -o out --summary -").stdout)

    def refused(self, line: str, status: int, cause: str, **how: Any) -> None:
        done = self.kith(line, status, **how)
        self.assertIn(cause, done.stderr)
        self.assertFalse(done.stdout)

    def assert_holds(self, facts: Any, **expected: Any) -> None:
        for key, value in expected.items():
            if isinstance(value, float):
                self.assertAlmostEqual(facts[key], value, places=6, msg=key)
            else:
                self.assertEqual(facts[key], value, key)
