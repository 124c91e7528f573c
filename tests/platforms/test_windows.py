"""Runs the command for Windows under Wine, beside that for Linux, whose path is in $KITH_LINUX."""

import fcntl
import gzip
import json
import os
import re
import shutil
import signal
import subprocess
import time

from command import COMMAND, HALVES, HERE, TRIANGLES, CommandTest

NAME = "Zoë 网络 🙂"  # no code page has all of these
TIMES = re.compile(rb'(seconds\w*"?[: ]+)[-\d.e]+|[-\d.e]+ s\b')


class Windows(CommandTest):
    def outcome(self, program, words, **how):
        """The status, both streams and the new files, which are then removed."""
        before = self.files()
        how.setdefault("input", b"")
        done = subprocess.run([*program, *words], cwd=self.folder, capture_output=True, **how)
        written = {name: (self.folder / name).read_bytes() for name in self.files() - before}
        for name in written:
            (self.folder / name).unlink()
        said = [TIMES.sub(b"", text) for text in (done.stdout, done.stderr)]
        return done.returncode, *said, {name: TIMES.sub(b"", written[name]) for name in written}

    def assert_as_on_linux(self, line, status=0, **how):
        """NAME in the line stands for that text."""
        with self.subTest(line):
            words = [word.replace("NAME", NAME) for word in line.split()]
            linux = self.outcome([os.environ["KITH_LINUX"]], words, **how)
            self.assertEqual(linux[0], status, linux[2])
            self.assertEqual(self.outcome(COMMAND, words, **how), linux)

    def test_every_method_and_output_has_the_bytes_of_linux(self):
        for name in "football.gml", "hobbies.edges", "hobbies.tags":
            shutil.copy(HERE.parents[1] / "data" / name, self.folder)
        for method in self.facts("methods"):
            tags = "--tags hobbies.tags" if "--tags" in method["options"] else ""
            graph = "hobbies.edges" if tags else "football.gml"
            self.assert_as_on_linux(f"detect {graph} -a {method['name']} {tags}")
        for ending in "tsv", "csv", "json", "gml", "graphml", "gexf", "dot", "csv.gz":
            self.assert_as_on_linux(f"detect football.gml -o out.{ending} --summary facts")
        for line in (
            "report football.gml -o page.html",
            "info football.gml --all",
            "score graph halves --json",
            "around football.gml Stanford",
            "update graph halves",
            "draw graph halves -o -",
            "generate lfr --nodes 2000 -o new",
            "generate blocks --nodes 200 -o new",
            "generate tagged --users 100 -o new",
        ):
            self.assert_as_on_linux(line)

    def test_threads_on_a_large_graph(self):
        self.kith("generate lfr --nodes 30000 --mu 0.5 -o large")
        for method in "lpa", "leiden", "map-equation", "auto":
            self.assert_as_on_linux(f"detect large.edges -a {method} --threads 3")

    def test_paths_and_arguments_outside_ascii(self):
        self.write(f"{NAME}.csv", f"source,target,{NAME}\n{NAME},b,2\nb,c,1\nc,{NAME},3\n")
        self.assert_as_on_linux("detect NAME.csv --weight NAME -o NAME.tsv --summary NAME.json")
        self.assert_as_on_linux("around NAME.csv NAME")
        self.assert_as_on_linux("report NAME.csv -o NAME.html")
        self.assert_as_on_linux("detect NAME.gml", 1)
        self.assert_as_on_linux("detect NAME.csv -o ./NAME.csv", 2)
        self.assert_as_on_linux("detect graph -o NAME/out", 1)

    def test_backslashes_and_the_case_of_names(self):
        (self.folder / "v1.gml").mkdir()
        self.write("v1.gml/edges", TRIANGLES)
        self.kith(r"detect v1.gml\edges -o v1.gml\out")
        self.assertEqual(self.read("v1.gml/out"), HALVES)
        self.kith(r"report v1.gml\edges -o page.html")
        self.assertNotIn("v1.gml", self.read("page.html"))
        self.refused("detect graph -o GRAPH", 2, "would overwrite")
        self.refused("detect graph -o v1.gml", 1, "Is a directory")

    def test_standard_input_is_bytes(self):
        self.assert_as_on_linux("detect -", input=b"a b\x1a\r\nb c\r\n")
        self.assert_as_on_linux("detect -", input=gzip.compress(b"a b\r\n\x1a c\n", 0))

    def test_other_encodings(self):
        text = "围棋 象棋\n".encode("gbk")
        self.assert_as_on_linux("detect - --encoding gbk", input=text * 20000)
        self.assert_as_on_linux("detect - --encoding gbk", 1, input=text + b"\xff\xff a\n" + text)

    def test_a_file_is_replaced_whole_or_not_at_all(self):
        self.write("out", "older")
        self.refused("detect - -o out", 1, "weight", input="a b nan\n")
        self.refused("detect graph -o out --summary no/such", 1, "cannot write no/such")
        self.refused("detect graph -o what?", 1, "Windows does not allow that name")
        self.assertEqual((self.files(), self.read("out")), ({"out"}, "older"))
        self.assertEqual(
            json.loads(self.kith("detect graph -o NUL --summary -").stdout)["nodes"], 6
        )
        self.kith("detect graph -o out --summary NUL")
        self.assertEqual((self.files(), self.read("out")), ({"out"}, HALVES))

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.refused("detect graph --summary out", 1, "the pipe was closed", stdout=writer)
        self.assertEqual(self.files(), set())

    def test_ctrl_c_removes_a_file_that_is_not_yet_in_place(self):
        line = [*COMMAND, "detect", "graph", "-o", "out", "--summary", "-"]
        reader, full = os.pipe()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, full)
        os.write(full, bytes(fcntl.fcntl(full, fcntl.F_GETPIPE_SZ)))  # so the summary must wait
        with subprocess.Popen(line, cwd=self.folder, stdout=full, stderr=subprocess.PIPE) as run:
            while run.poll() is None and not self.has_unfinished_table():
                time.sleep(0.01)
            run.send_signal(signal.SIGINT)  # which Wine hands on as Ctrl-C
            self.assertEqual(run.wait(60), 130)
            self.assertIn(b"kith: interrupted", run.stderr.read())
        self.assertEqual(self.files(), set())

    def test_graphviz_is_started_from_the_path_alone(self):
        line = "draw graph halves -o out.svg"
        shutil.copy(os.environ["KITH_DOT"], self.folder)
        self.refused(line, 1, "winget install graphviz")
        (self.folder / NAME).mkdir()
        shutil.move(self.folder / "dot.exe", self.folder / NAME)
        installed = {**os.environ, "WINEPATH": f"{os.environ['WINEPATH']};{self.folder / NAME}"}
        self.kith(line, env=installed)
        given = self.kith("draw graph halves -o -").stdout
        self.assertEqual(self.read("out.svg"), "dot\n-Kneato\n-Tsvg\n" + given)
        self.refused("draw graph halves -o out.pdf", 1, "Graphviz failed", env=installed)
        self.assertEqual(self.files(), {NAME, "out.svg"})
