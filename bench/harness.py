"""Makes graphs, and measures kith and its peers on them: each run in a fresh process, in turn."""

import json
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

from debian_networks import OTHERS

HERE = Path(__file__).resolve().parent
SYSTEM_PYTHON = "/usr/bin/python3"  # where Debian's graph-tool lives
TIMED_OUT = 124  # the status of `timeout`


@dataclass(frozen=True)
class Graph:
    name: str
    prefix: Path
    flags: tuple[str, ...] = ()  # that say how to read it, and what to measure

    def file(self, extension: str) -> Path:
        return Path(f"{self.prefix}.{extension}")


@dataclass(frozen=True)
class Contender:
    library: str
    method: str  # for kith, the method with its flags
    threads: int = 2
    k: int = 0  # for peers that need it

    def __str__(self) -> str:
        return f"{self.library} {self.method}"


@dataclass
class Run:
    seconds: float
    seconds_read: float = 0
    megabytes: float = 0
    finished: bool = True
    scores: dict[str, float] = field(default_factory=dict)
    description_length: float = 0  # a block model's own


@dataclass
class Harness:
    build: Path
    rounds: int
    time_limit: float
    own_graphs: list[Path]
    methods: list[str]  # for the suites real, growth and shapes: only these, if there are any
    half: str | None

    @property
    def kith(self) -> str:
        return str(self.build / "kith")

    @property
    def scratch(self) -> Path:
        folder = self.build / "bench" / "graphs"
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def generated(self, name: str, arguments: str) -> Graph:
        graph = Graph(name, self.scratch / arguments.replace(" ", "").replace("--", "_"))
        if not graph.file("edges").exists():
            self.execute([self.kith, "generate", *arguments.split(), "-o", str(graph.prefix)])
        return graph

    def kind(self, name: str, nodes: int, lfr: Graph, seed: int = 1) -> Graph:
        """One of the synthetic kinds of kinds.py."""
        graph = Graph(name, self.scratch / f"{name}_{nodes}_{seed}")
        if not graph.file("edges").exists():
            script = [sys.executable, str(HERE / "kinds.py"), name, str(nodes), str(seed)]
            self.execute([*script, str(graph.prefix), str(lfr.file("edges"))])
        return graph

    def real(self, source: str | Path, kind: str = "undirected") -> Graph:
        """From any source that export_graph.py takes."""
        name = Path(source).name.split(".")[0]
        own = isinstance(source, Path)
        graph = Graph(name, self.scratch / f"{'own_' if own else ''}{name}_{kind}")
        if own or not graph.file("edges").exists():
            python = sys.executable if own or source in OTHERS else SYSTEM_PYTHON
            self.execute(
                [python, str(HERE / "export_graph.py"), str(source), str(graph.prefix), kind]
            )
        return graph

    def execute(self, command: list[str], limit: float = 86400) -> tuple[str, float] | None:
        """The output and the peak memory in MB, or None if the time ran out."""
        peak = self.scratch / "peak.txt"  # a child of this process would start from our own peak
        measured = ["/usr/bin/time", "-f", "%M", "-o", str(peak), "timeout", "--foreground"]
        ended = subprocess.run([*measured, str(limit), *command], capture_output=True, text=True)
        if ended.returncode == TIMED_OUT:
            return None
        if ended.returncode != 0:
            sys.exit(f"{' '.join(command)} failed:\n{ended.stderr}")
        return ended.stdout, int(peak.read_text()) * 1024 / 1e6

    def run(self, who: Contender, graph: Graph, output: Path) -> Run:
        edges, threads = str(graph.file("edges")), str(who.threads)
        summary = self.scratch / "summary.json"
        if who.library == "kith":
            command = [self.kith, "detect", edges, "-a", *who.method.split(), "--threads", threads]
            command += ["-o", str(output), "--summary", str(summary), *graph.flags]
            command += ["--tags", str(graph.file("tags"))] if "tag-cut" in who.method else []
        else:
            command = [SYSTEM_PYTHON if who.library == "graph-tool" else sys.executable]
            command += [str(HERE / "peer.py"), who.library, who.method, edges, threads]
            command += [str(who.k), str(output)]
        ended = self.execute(command, self.time_limit)
        if ended is None:
            return Run(self.time_limit, finished=False)
        times = json.loads(
            summary.read_text() if who.library == "kith" else ended[0].splitlines()[-1]
        )
        run = Run(times["seconds_detect"], times["seconds_read"], ended[1])
        run.description_length = times["description_length"] if "block_matrix" in times else 0
        return run

    def score(self, graph: Graph, communities: Path, objective: str = "") -> dict[str, float]:
        command = [self.kith, "score", str(graph.file("edges")), str(communities), "--json"]
        command += [*graph.flags, *(["--objective", objective] if objective else [])]
        if graph.file("truth").exists():
            command += ["--truth", str(graph.file("truth"))]
        ended = self.execute(command)
        scores: dict[str, float] = json.loads(ended[0]) if ended else {}
        if graph.file("truth").exists():
            with graph.file("truth").open() as lines:
                named = [line.split()[0] for line in lines]
            scores["truth_overlaps"] = len(named) > len(set(named))
        return scores

    def race(
        self,
        graph: Graph,
        contenders: list[Contender],
        repeat_below: float = 60,
        objective: str = "",
    ) -> dict[Contender, Run]:
        """Each contender's median run, scored. One that takes long runs only once."""
        runs: dict[Contender, list[tuple[Run, Path]]] = {who: [] for who in contenders}
        for number in range(self.rounds):
            for place, who in enumerate(contenders):
                if number == 0 or runs[who][0][0].seconds < min(repeat_below, self.time_limit):
                    output = self.scratch / f"found-{place}-{number}.tsv"
                    runs[who].append((self.run(who, graph, output), output))
        medians = {}
        for who, made in runs.items():
            median, output = sorted(made, key=lambda pair: pair[0].seconds)[len(made) // 2]
            median.seconds_read = sorted(run.seconds_read for run, _ in made)[len(made) // 2]
            median.scores = self.score(graph, output, objective) if median.finished else {}
            medians[who] = median
            for _, written in made:
                written.unlink(missing_ok=True)
        return medians

    def floor(self, nodes: int) -> float:
        """The seconds for one thread to gather every neighbour's label in the usual LFR graph."""
        command = ["env", f"KITH_BENCH_NODES={nodes}", str(self.build / "bench" / "kith_bench")]
        ended = self.execute([*command, "--benchmark_filter=floor", "--benchmark_format=json"])
        return float(json.loads(ended[0])["benchmarks"][0]["real_time"]) / 1000 if ended else 0
