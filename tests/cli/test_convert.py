"""kith convert, and the .kith file in the other subcommands."""

import gzip
import random
import re
import signal
import subprocess
import time

from command import COMMAND, HALVES, TRIANGLES, CommandTest, posix_only


def many_edges(count, nodes=2000):
    draw = random.Random(1)
    return "".join(f"{draw.randrange(nodes)} {draw.randrange(nodes)}\n" for _ in range(count))


def limited(kind, size):
    import resource

    return lambda: resource.setrlimit(getattr(resource, kind), (size, size))


class Convert(CommandTest):
    def bytes_of(self, name):
        return (self.folder / name).read_bytes()

    def test_every_subcommand_gives_what_it_gives_for_the_text(self):
        self.assertIn("34 nodes and 78 edges", self.kith("convert KARATE -o k.kith").stderr)
        self.kith("detect KARATE -o found")
        for line in (
            "detect {} -a auto",
            "score {} found --truth-attribute value --json",
            "around {} 1",
            "update {} found",
            "convert {} -o -",
        ):
            self.assertEqual(
                self.kith(line.format("k.kith")).stdout, self.kith(line.format("KARATE")).stdout
            )
        self.assert_holds(self.facts("info k.kith --encoding gbk"), format="kith", edges=78)
        self.kith("report k.kith -o page.html")
        self.kith("draw k.kith found -o picture.dot")
        self.kith("compare k.kith -a lpa")
        self.refused("score graph k.kith", 1, "can only be read as the graph")

    def test_any_memory_and_any_source_give_the_same_file(self):
        text = many_edges(30_000)
        self.write("g", text)
        self.write("g.gz", gzip.compress(text.encode()))
        self.kith("convert g -o held.kith")
        for source in ("g", "g.gz", "-"):
            self.kith(f"convert {source} -o spilled.kith --memory 100k -q", input=text)
            self.assertEqual(self.bytes_of("spilled.kith"), self.bytes_of("held.kith"))
        self.assertEqual(self.files(), {"g", "g.gz", "held.kith", "spilled.kith"})

    def test_the_file_can_be_packed_and_piped(self):
        self.kith("convert graph -o g.kith.gz")
        self.assertEqual(self.kith("detect g.kith.gz").stdout, HALVES)
        with open(self.folder / "g", "wb") as out:
            self.kith("convert graph -o - --output-format kith", stdout=out)
        with open(self.folder / "g", "rb") as source:
            self.assertEqual(self.kith("detect -", stdin=source).stdout, HALVES)

    def test_nodes_of_a_side_file_join_a_mapped_graph(self):
        self.write("tags", "a\tx\nnew\tx\n")
        self.kith("convert graph -o g.kith")
        self.assert_holds(self.summary("g.kith -a auto --tags tags"), nodes=7)

    def test_slices_are_kept(self):
        self.write("t.csv", "source,target,day\na,b,1\nb,c,1\na,c,2\nc,d,2\n")
        self.kith("convert t.csv --slices day -o t.kith")
        found = [self.kith(f"detect {name} --slices day").stdout for name in ("t.kith", "t.csv")]
        self.assertEqual(*found)
        self.refused("convert t.csv --slices day -o t.gml", 2, "only a .kith file")

    def test_other_formats_keep_what_they_can_and_name_the_rest(self):
        for ending in ("gml", "graphml", "gexf"):
            self.kith(f"convert KARATE -o k.{ending}")
            scores = [
                self.summary(f"{name} --truth-attribute value")["nmi"]
                for name in (f"k.{ending}", "KARATE")
            ]
            self.assertEqual(*scores)
        self.write(
            "g.json", '{"nodes": [{"id": "a", "home town": "<x>"}, {"id": "b"}], "links": []}'
        )
        self.assertIn("written as 'home_town'", self.kith("convert g.json -o g.gml").stderr)
        said = self.kith("convert g.json -o g.csv").stderr
        self.assertIn("leaves out 2 nodes without edges", said)
        self.assertIn("leaves out the nodes' attributes", said)
        self.kith("convert graph -o g.csv")
        self.assertTrue(self.read("g.csv").startswith("source,target\na,b\n"))

    def test_wrong_usage(self):
        self.refused("convert graph -o g.xlsx", 2, "convert writes .kith")
        self.refused("convert graph -o graph --output-format kith", 2, "would overwrite")
        for size in ("4", "0G", "lots", "4X", "4GG"):
            self.refused(f"convert graph -o g.kith --memory {size}", 2, "is not a size")
        self.assertEqual(self.read("graph"), TRIANGLES)
        self.assertFalse(self.files())

    @posix_only
    def test_a_full_disk_leaves_nothing(self):
        for memory in ("100k", "1G"):
            line = f"convert - -o g.kith --memory {memory}"
            full = limited("RLIMIT_FSIZE", 100_000)
            self.refused(line, 1, "too large", input=many_edges(30_000), preexec_fn=full)
            self.assertFalse(self.files())

    @posix_only
    def test_an_interruption_leaves_nothing(self):
        command = [*COMMAND, "convert", "-", "-o", "g.kith", "--memory", "100k"]
        pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen(command, cwd=self.folder, **pipes) as running:
            running.stdin.write(many_edges(100_000).encode() * 6)
            time.sleep(0.1)
            running.send_signal(signal.SIGTERM)
            self.assertEqual(running.wait(), 128 + signal.SIGTERM)
        self.assertFalse(self.files())

    @posix_only
    def test_a_run_that_will_not_fit_says_so_first(self):
        self.write(
            "g.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n2000000 2000000 1\n2 1\n"
        )
        self.kith("convert g.mtx -o g.kith")
        done = subprocess.run(
            [*COMMAND, "detect", "g.kith", "-a", "auto", "--threads", "1", "-o", "out"],
            cwd=self.folder,
            capture_output=True,
            text=True,
            preexec_fn=limited("RLIMIT_DATA", 150_000_000),
        )
        if re.search("Sanitizer", done.stderr):
            self.skipTest("a sanitizer cannot run under a limit")
        self.assertRegex(done.stderr, "auto will need about .* only 150 MB .* leiden should fit")
