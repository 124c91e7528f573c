"""Hosts for kith-mpi on one machine: network namespaces on a bridge, each with its own folder.

Nothing is added to the machine's own network. The bridge has a namespace too.
"""

import os
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

NETWORK = "10.77.0"

# What mpirun takes for ssh. On each host the one name `work` stands for that host's folder.
AGENT = """#!/bin/sh
host=$1
shift
exec ip netns exec "{name}-${{host##*.}}" unshare --uts sh -c \\
  "hostname host${{host##*.}} && mount --bind {root}/${{host##*.}} {root}/work &&
   cd {root}/work && $*"
"""


class UnavailableError(Exception):
    """This user or this kernel cannot make namespaces."""


def run(line: str) -> str:
    return subprocess.run(line.split(), check=True, capture_output=True, text=True).stdout


@dataclass
class Hosts:
    """Host 1 has mpirun and rank 0, host 2 has rank 1, and so on."""

    name: str
    root: Path
    numbers: range

    def folder(self, host: int) -> Path:
        return self.root / str(host)

    def command(self, words: list[str], mpirun_flags: str = "") -> list[str]:
        """Runs one rank a host, over TCP."""
        addresses = ",".join(f"{NETWORK}.{host}" for host in self.numbers)
        mpirun = f"""mpirun --allow-run-as-root --host {addresses} --bind-to none {mpirun_flags}
            --mca plm_rsh_agent {self.root}/agent --mca plm_rsh_no_tree_spawn 1
            --mca pml ob1 --mca btl self,tcp --mca btl_tcp_if_include eth0
            --mca oob_tcp_if_include eth0 --mca mpi_yield_when_idle 1 --mca rtc ^hwloc"""
        return [str(self.root / "agent"), "1", "exec", *mpirun.split(), *words]

    def processes(self, host: int, program: str = "") -> list[int]:
        found = []
        for process in run(f"ip netns pids {self.name}-{host}").split():
            with suppress(OSError):
                if Path(f"/proc/{process}/comm").read_text().startswith(program):
                    found.append(int(process))
        return found

    def bytes_received(self, host: int) -> int:
        return int(
            run(f"ip netns exec {self.name}-{host} cat /sys/class/net/eth0/statistics/rx_bytes")
        )

    def cut(self, host: int) -> None:
        """Packets are lost from now on, and neither end is told."""
        run(f"ip -n {self.name}-hub link set port{host} nomaster")

    def slow_to(self, rate: str) -> None:
        """Each host then sends at this rate, and receives at it."""
        limit = f"root tbf rate {rate} burst 128kb latency 20ms"
        for host in self.numbers:
            run(f"tc -n {self.name}-{host} qdisc replace dev eth0 {limit}")
            run(f"tc -n {self.name}-hub qdisc replace dev port{host} {limit}")

    def connect(self) -> None:
        hub = f"{self.name}-hub"
        run(f"ip netns add {hub}")
        run(f"ip -n {hub} link add name switch up type bridge")
        for host in self.numbers:
            own = f"{self.name}-{host}"
            run(f"ip netns add {own}")
            run(f"ip -n {hub} link add name port{host} type veth peer name eth0 netns {own}")
            run(f"ip -n {hub} link set port{host} master switch up")
            run(f"ip -n {own} address add {NETWORK}.{host}/24 dev eth0")
            run(f"ip -n {own} link set eth0 up")
            run(f"ip -n {own} link set lo up")
            self.folder(host).mkdir()
        (self.root / "work").mkdir()
        (self.root / "agent").write_text(AGENT.format(name=self.name, root=self.root))
        (self.root / "agent").chmod(0o755)
        run(f"{self.root}/agent 1 true")

    def remove(self) -> None:
        for host in self.numbers:
            with suppress(OSError, subprocess.CalledProcessError):
                for process in self.processes(host):
                    with suppress(ProcessLookupError):
                        os.kill(process, signal.SIGKILL)
        for part in ["hub", *self.numbers]:
            with suppress(OSError, subprocess.CalledProcessError):
                run(f"ip netns delete {self.name}-{part}")


@contextmanager
def hosts(count: int) -> Iterator[Hosts]:
    with tempfile.TemporaryDirectory() as root:
        made = Hosts(f"kith{os.getpid()}", Path(root), range(1, count + 1))
        try:
            try:
                made.connect()
            except (OSError, subprocess.CalledProcessError) as failure:
                cause = getattr(failure, "stderr", "").strip() or failure
                raise UnavailableError(f"network namespaces cannot be made: {cause}") from None
            yield made
        finally:
            made.remove()
