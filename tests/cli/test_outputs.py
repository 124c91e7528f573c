"""What detect writes, and that a file appears whole or not at all."""

import fcntl
import gzip
import json
import os
import resource
import signal
import stat
import subprocess
import termios
import time
import unittest
from pathlib import Path
from typing import Any

from command import HALVES, KITH, TRIANGLES, CommandTest, posix_only

SANITIZED = any(mark in Path(KITH).read_bytes() for mark in (b"__asan_init", b"__tsan_init"))


TO_FILES = (
    *(f"detect graph -o new.{ending}" for ending in ("csv", "json", "gml", "graphml", "dot", "gz")),
    "detect graph -o out",
    "detect graph -o /dev/null --summary out",
    "info graph -o out",
    "draw graph halves -o new.dot",
    "draw graph halves -o new.svg",
    "generate tagged --users 30 -o new",
)
TO_STANDARD_OUTPUT = (
    "detect graph --summary out",
    "detect graph -o out --summary -",
    "score graph halves",
    *(f"compare graph -a lpa --runs 1{form}" for form in ("", " --json", " --csv")),
    "info graph -o out",
    "info graph -o -",
    "draw graph halves -o -",
    "generate blocks --nodes 50 -o new",
    "methods",
    "--help",
    "--version",
)


class Formats(CommandTest):
    def test_the_name_chooses_the_format(self) -> None:
        self.kith("detect graph -o out.csv")
        self.assertEqual(self.read("out.csv"), HALVES.replace("\t", ","))
        self.kith("detect graph -o out.CSV.GZ")
        unpacked = gzip.decompress((self.folder / "out.CSV.GZ").read_bytes())
        self.assertEqual(unpacked.decode(), self.read("out.csv"))
        for name in ("out.gml", "out.graphml"):
            self.kith(f"detect graph -o {name}")
            facts = self.facts(f"score {name} halves --truth-attribute community")
            self.assert_holds(facts, edges=7, nmi=1.0)
        self.assertIn(
            '"d" [label="d", community=1]', self.kith("detect graph --output-format dot").stdout
        )

    def test_json(self) -> None:
        groups = [{"id": 0, "members": ["a", "b", "c"]}, {"id": 1, "members": ["d", "e", "f"]}]
        self.assertEqual(
            json.loads(self.kith("detect graph --output-format json").stdout),
            {
                "format": "kith-communities",
                "version": 1,
                "communities": groups,
                "uncovered": [],
                "found_by": {"method": "leiden"},
            },
        )

    def test_csv_guards_formulas_unless_told_not_to(self) -> None:
        line = "detect - --output-format csv"
        self.assertIn("\n'=x,0\n", self.kith(line, input="=x y\n").stdout)
        self.assertIn("\n=x,0\n", self.kith(line + " --no-formula-guard", input="=x y\n").stdout)


@posix_only
class WholeOrNothing(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("out", "older")

    def assert_untouched(self) -> None:
        self.assertEqual(self.files(), {"out"})
        self.assertEqual(self.read("out"), "older")

    def test_a_file_is_replaced_through_its_link_and_keeps_its_mode(self) -> None:
        (self.folder / "out").chmod(0o640)
        (self.folder / "link").symlink_to("out")
        self.kith("detect graph -o link")
        self.assertEqual(self.read("out"), HALVES)
        self.assertEqual(stat.S_IMODE((self.folder / "out").stat().st_mode), 0o640)
        self.assertEqual(self.files(), {"out", "link"})

    def test_bad_input_or_a_bad_second_output(self) -> None:
        self.refused("detect - -o out", 1, "weight", input="a b nan\n")
        self.refused("detect graph -o out --summary no/such", 1, "cannot write no/such")
        self.refused("detect - -o out --output-format graphml", 1, "XML", input="a b\x01\n")
        self.assert_untouched()

    def test_a_full_disk(self) -> None:
        def allow_little() -> None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

        for line in TO_FILES:
            with self.subTest(line):
                done = self.kith(line + " --threads 1", 1, preexec_fn=allow_little)
                self.assertRegex(done.stderr, "cannot write .*: File too large")
        with open("/dev/full", "w") as full:
            for line in TO_STANDARD_OUTPUT:
                self.refused(line, 1, "standard output: No space left", stdout=full)
        self.refused("detect graph -o out --summary /dev/full", 1, "No space left")
        self.assert_untouched()

    def test_a_closed_pipe(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for line in TO_STANDARD_OUTPUT:
            self.refused(line, 1, "the pipe was closed", stdout=writer)
        self.assert_untouched()
        arguments = [KITH, "detect", "graph", "-o", "out"]
        self.assertEqual(subprocess.run(arguments, cwd=self.folder, stderr=writer).returncode, 0)
        self.assertEqual(self.read("out"), HALVES)

    def test_messages_stay_out_of_the_file_when_standard_error_is_closed(self) -> None:
        self.kith("detect - -o out", input="a b\na b\n", preexec_fn=lambda: os.close(2))
        self.assertEqual(self.read("out"), "node\tcommunity\na\t0\nb\t0\n")

    @unittest.skipIf(SANITIZED, "the sanitizers need more address space than any such limit")
    def test_out_of_memory(self) -> None:
        def allow_little() -> None:
            resource.setrlimit(resource.RLIMIT_AS, (100 << 20, 100 << 20))

        huge = "*Vertices 10000000\n*Edges\n" + "1 2\n" * 3000
        line = "detect - -o out --threads 1"
        self.refused(line, 1, "out of memory", input=huge, preexec_fn=allow_little)
        self.assert_untouched()

    def test_ctrl_c_and_termination(self) -> None:
        os.mkfifo(self.folder / "slow")
        for sent, status in ((signal.SIGINT, 130), (signal.SIGTERM, 143)):
            line = [KITH, "detect", "slow", "-o", "out", "--summary", "facts"]
            with (
                subprocess.Popen(line, cwd=self.folder, stderr=subprocess.PIPE, text=True) as run,
                (self.folder / "slow").open("w"),  # returns once kith is reading
            ):
                run.send_signal(sent)
                self.assertIn("kith: interrupted", run.communicate()[1])
                self.assertEqual(run.returncode, status)
        (self.folder / "slow").unlink()
        self.assert_untouched()

    def waiting_for_input(self, line: list[str], **how: Any) -> subprocess.Popen[str]:
        """Returns once the command has opened the pipe `slow`, whose other end is self.slow."""
        os.mkfifo(self.folder / "slow")
        run = subprocess.Popen(line, cwd=self.folder, stdout=subprocess.PIPE, text=True, **how)
        self.slow = (self.folder / "slow").open("w")
        self.addCleanup(self.slow.close)
        return run

    def test_ctrl_c_at_a_terminal_ends_a_shells_loop(self) -> None:
        keyboard, terminal = os.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        with self.waiting_for_input(
            ["bash", "-c", f"for f in slow graph; do {KITH} detect $f; done"],
            stdin=terminal,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        ) as run:
            os.write(keyboard, b"\x03")
            self.assertEqual(run.communicate()[0], "")
            self.assertEqual(run.returncode, -signal.SIGINT)

    def test_an_ignored_signal_stays_ignored(self) -> None:
        with self.waiting_for_input(
            [KITH, "detect", "slow", "-q"],
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN),
        ) as run:
            run.send_signal(signal.SIGINT)
            self.slow.write(TRIANGLES)
            self.slow.close()
            self.assertEqual(run.communicate()[0], HALVES)

    def test_ctrl_c_removes_a_file_that_is_not_yet_in_place(self) -> None:
        reader, full = os.pipe()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, full)
        os.write(full, bytes(fcntl.fcntl(full, fcntl.F_GETPIPE_SZ)))  # so the summary must wait
        line = [KITH, "detect", "graph", "-o", "out", "--summary", "-"]
        with subprocess.Popen(line, cwd=self.folder, stdout=full, stderr=subprocess.PIPE) as run:
            while run.poll() is None and not self.has_unfinished_table():
                time.sleep(0.01)
            run.send_signal(signal.SIGINT)
            self.assertEqual(run.wait(), 130)
        self.assert_untouched()
