"""Runs kith-mpi, whose path is in $KITH_MPI, and compares it with kith."""

import gzip
import json
import os
import random
import signal
import subprocess

from command import KARATE, CommandTest

OWN_KEYS = {"ranks", "peak_bytes", "received_bytes", "collective_steps"}
TIMES = {"seconds_read", "seconds_detect"}


def mpirun(ranks, *words):
    return [os.environ["MPIEXEC"], "-n", str(ranks), *words]


def edges(count, nodes=200, seed=1):
    """In ten groups, with repeats, self-loops and one hub."""
    draw = random.Random(seed)
    for _ in range(count):
        v = draw.randrange(nodes)
        near = draw.randrange(nodes // 10) * 10 + v % 10
        yield v, draw.choices([near, draw.randrange(nodes), 0], [7, 1, 1])[0]


def lines(rows, between=" ", end="\n"):
    return "".join(between.join(map(str, row)) + end for row in rows)


class Split(CommandTest):
    def job(self, ranks, line, status=0, before=()):
        command = mpirun(ranks, *before, os.environ["KITH_MPI"], *line.split())
        done = subprocess.run(
            command, cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, text=True
        )
        self.assertEqual(done.returncode, status, f"{line}\n{done.stderr}")
        return done

    def assert_as_alone(self, ranks, flags, files="g", but=frozenset()):
        """`files` together are the file g."""
        alone = self.summary(f"g {flags}".strip())
        split = json.loads(self.job(ranks, f"detect {files} {flags} -o split --summary -").stdout)
        self.assertEqual(self.read("split"), self.read("out"))
        self.assertEqual(split.keys() - OWN_KEYS - but, alone.keys() - but)
        self.assert_holds(split, **{key: alone[key] for key in alone.keys() - TIMES - but})
        self.assertEqual(split["ranks"], ranks)
        self.assertGreater(split["peak_bytes"], 1e6)
        return split

    def assert_refused(self, ranks, line, status, cause):
        before = self.files()
        said = [
            text
            for text in self.job(ranks, line, status).stderr.splitlines()
            if text.startswith("kith:")
        ]
        self.assertEqual(len(said), 1, said)
        self.assertIn(cause, said[0])
        self.assertEqual(self.files(), before)

    def test_one_answer_at_any_number_of_ranks_and_threads(self):
        self.kith("generate lfr --nodes 54000 --degree 10 --mu 0.5 -o lfr")
        self.write("g", self.read("lfr.edges"))
        for ranks, threads in (1, 2), (2, 2), (3, 1), (7, 1):
            for method in "lpa", "leiden --restarts 1":
                split = self.assert_as_alone(ranks, f"-a {method} --threads {threads} --seed 5")
                self.assertGreater(split["collective_steps"], 100)  # so it was split

    def test_a_small_graph_takes_no_steps_once_it_is_read(self):
        for nodes in 200, 30000:
            self.write("g", lines(edges(8 * nodes, nodes)))
            split = self.assert_as_alone(2, "--objective cpm --resolution 0.1 --restarts 5")
            self.assertLess(split["collective_steps"], 50)

    def test_ranks_that_see_different_files_are_named(self):
        text = lines(edges(30000))
        for rank in "012":
            (self.folder / rank).mkdir()
            self.write(f"{rank}/g", text)
        apart = ["sh", "-c", 'cd $OMPI_COMM_WORLD_RANK; exec "$0" "$@"']
        self.job(3, "detect g -o ../split", before=apart)
        self.assertEqual(self.read("split"), self.kith("detect 0/g").stdout)
        for place in 0, len(text) // 2, len(text) - 2:  # in rank 1's part or not
            digit = next(i for i in range(place, len(text)) if text[i].isdigit())
            self.write("1/g", text[:digit] + str(9 - int(text[digit])) + text[digit + 1 :])
            self.assertRegex(
                self.job(3, "detect g -o out", 1, apart).stderr,
                rf"g: the ranks do not all see the same file \(ranks 0, 2: {len(text)} bytes"
                rf".*; rank 1: {len(text)} bytes",
            )
        (self.folder / "1/g").unlink()
        self.assertIn("; rank 1: No such file", self.job(3, "detect g -o out", 1, apart).stderr)
        self.assertEqual(os.listdir(self.folder / "0"), ["g"])

    def test_each_rank_takes_its_rows_from_a_graph_file(self):
        rows = [(f"n{v}", f"n{u}", 1 + v % 3) for v, u in edges(300_000, 30_000)]
        self.write("text", lines(rows))
        self.kith("convert text -o g --output-format kith")
        self.assertGreater(self.assert_as_alone(3, "--restarts 1")["collective_steps"], 100)
        self.assert_as_alone(2, "-a lpa --unweighted")
        self.assert_refused(2, "detect g text", 1, "cannot be joined")
        damaged = bytearray((self.folder / "g").read_bytes())
        damaged[len(damaged) * 3 // 4] ^= 1
        self.write("g", damaged)
        self.assert_refused(3, "detect g", 1, "the checksum of its weights is wrong")
        self.kith("convert text --directed -o g --output-format kith")
        self.assert_as_alone(3, "-a lpa", but={"directed_modularity", "undirected_modularity"})
        self.assert_as_alone(3, "-a lpa --undirected")
        self.kith("convert KARATE -o g --output-format kith")
        self.assert_as_alone(7, "--truth-attribute value")

    def test_more_ranks_than_nodes(self):
        for text in "5 -3\n-3 9000000000", "":
            self.write("g", text)
            self.assert_as_alone(7, "--restarts 2")

    def test_weights_repeats_and_zeros(self):
        rows = [(3 * v, 3 * u, (v * u) % 7 / 3) for v, u in edges(900)]
        self.write("g", "\ufeff# made up\r\nsource,target,weight\r\n" + lines(rows, ",", "\r\n"))
        self.assert_as_alone(3, "-a lpa --guard on")
        self.write("g", lines(rows + [(u, v, w) for v, u, w in rows], "\t", "\r"))
        self.assert_as_alone(3, "--restarts 2 --levels")

    def test_direction_truth_and_start(self):
        self.write("g", "# Directed graph\n" + lines((v, u, 1 + v % 3) for v, u in edges(900)))
        self.write("truth", lines((v, v % 10) for v in range(200)))
        self.write("start", "1 one\n2 two\n")
        forms = {"directed_modularity", "undirected_modularity"}
        self.assert_as_alone(2, "-a lpa --truth truth --start start --fix", but=forms)

    def test_several_files_have_the_columns_of_the_first(self):
        head, rows = "weight,target,source\n", [(1 + v % 3, u, v) for v, u in edges(900)]
        parts = {"a": "", "b": head + lines(rows[:100], ","), "c": lines(rows[100:500], ",")}
        parts["d"] = head + lines(rows[500:], ",")
        for name, text in parts.items():
            self.write(name, text)
        self.write("g", head + lines(rows, ","))
        self.assert_as_alone(3, "-a lpa", files="a b c d", but={"notes"})
        self.write("c", "1,2,3\n1,2,3")
        self.assert_refused(2, "detect b c d", 1, "c: the last line has no line break")

    def test_what_one_rank_reads_does_not_depend_on_the_others(self):
        rows = [(v, u, "{}") for v, u in edges(900)]
        self.write("g", lines([*rows, (1, 2, "{'flow': 3}")]))
        self.assert_as_alone(3, "-a lpa --weight flow")
        self.assert_as_alone(3, "-a lpa")
        self.write("g", lines([*((v, u, 2) for v, u in edges(900)), (1, 2, "2,5")], ";"))
        self.assert_refused(2, "detect g", 1, "g:901: the first rows do not show the decimal mark")
        self.write("g", 'source,target,note\n1,2,"two\nlines"\n')
        self.assert_refused(1, "detect g", 1, "each row must be one line")

    def test_a_bad_line_is_told_once_with_its_number(self):
        rows = ["source target", *lines(edges(900)).splitlines()]
        self.write("first", "source target\n1 2\n")
        rows[700], rows[880] = "12 twelve", "7"
        self.write("g", "\n".join(rows))
        self.write("out", "older")
        self.assert_refused(7, "detect first g -o out", 1, "g:701: the name 'twelve' is not")
        self.assertEqual(self.read("out"), "older")
        rows[700] = "12 13"
        self.write("g", "\n".join(rows))
        record = ["sh", "-c", '"$0" "$@"; echo $? >> statuses']
        self.assertIn("g:881: ", self.job(3, "detect g", before=record).stderr)
        self.assertEqual(self.read("statuses"), "1\n1\n1\n")

    def test_other_inputs_and_flags(self):
        self.write("g", "1 2\n")
        self.write("g.gz", gzip.compress(b"1 2\n"))
        self.write("cut", "# Nodes: 3 Edges: 5\n1 2\n")
        for line, status, cause in [
            ("g.gz", 1, "unpack it with gunzip"),
            (KARATE, 1, "in the format 'gml': write one edge a line"),
            ("-", 1, "save it to a file"),
            ("missing", 1, "missing: No such file"),
            ("cut", 1, "it is truncated"),
            ("g -o nowhere/out", 1, "cannot write nowhere/out"),
            ("g -a copra", 2, "copra is not offered over MPI"),
            ("g -o out.gml", 2, "write .tsv, .csv or .json"),
            ("g -k 3", 2, "-k"),
            ("cut g -o g", 2, "would overwrite"),
        ]:
            self.assert_refused(2, f"detect {line}", status, cause)

    def test_a_killed_rank_ends_the_job_and_leaves_nothing(self):
        self.write("g", lines(edges(900)))
        record = ["sh", "-c", 'echo $$ > "pid$OMPI_COMM_WORLD_RANK"; exec "$0" "$@"']
        line = ["detect", "g", "--restarts", "1000000000", "-o", "out"]
        for victim in "pid0", "pid1":
            command = mpirun(2, *record, os.environ["KITH_MPI"], *line)
            with subprocess.Popen(
                command,
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                text=True,
            ) as job:
                self.assertIn("repeated edges merged", next(t for t in job.stderr if "note" in t))
                os.kill(int(self.read(victim)), signal.SIGKILL)
                job.communicate(timeout=120)
            self.assertNotEqual(job.returncode, 0)
            self.assertEqual(self.files(), {"g", "pid0", "pid1"})

    def test_a_rank_that_runs_out_of_memory_ends_the_job(self):
        with open(self.folder / "g", "w") as file:
            file.writelines(["1 2\n" * 1_000_000] * 20)
        cap = ["sh", "-c", '[ $OMPI_COMM_WORLD_RANK = 0 ] || ulimit -d 100000; exec "$0" "$@"']
        self.assertIn("rank 1: out of memory", self.job(2, "detect g -o out", 1, cap).stderr)
        self.assertEqual(self.files(), {"g"})
