"""Runs kith-mpi on three hosts that share no folder and no memory. See bench/hosts.py."""

import os
import signal
import subprocess
import time
import unittest

from command import CommandTest
from hosts import UnavailableError, hosts

# As docs/mpi.md advises, but in seconds where that has half a minute.
KEEPALIVE = """--mca oob_tcp_keepalive_time 2 --mca oob_tcp_keepalive_intvl 1
    --mca oob_tcp_keepalive_probes 3"""


class Hosts(CommandTest):
    def setUp(self):
        super().setUp()
        try:
            self.hosts = self.enterContext(hosts(3))
        except UnavailableError as cause:
            self.skipTest(str(cause))
        self.kith("generate lfr --nodes 60000 --degree 12 --mu 0.5 -o lfr")
        for host in self.hosts.numbers:
            (self.hosts.folder(host) / "g").write_text(self.read("lfr.edges"))
        self.out = self.hosts.folder(1) / "out"
        self.out.write_text("older")

    def start(self, flags=""):
        words = [os.environ["KITH_MPI"], "detect", "g", "-o", "out", *flags.split()]
        job = subprocess.Popen(
            self.hosts.command(words, KEEPALIVE),
            stdin=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.addCleanup(job.kill)
        return job

    def wait_for(self, condition):
        deadline = time.monotonic() + 90
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.1)

    def start_endless(self):
        well_past_reading = self.hosts.bytes_received(2) + 20e6
        job = self.start("--restarts 1000000000")
        self.wait_for(lambda: self.hosts.bytes_received(2) > well_past_reading)
        return job

    def assert_fails_cleanly(self, job):
        said = job.communicate(timeout=90)[1]
        self.assertNotEqual(job.returncode, 0, said)
        self.wait_for(lambda: not any(map(self.hosts.processes, self.hosts.numbers)))
        self.assertEqual(self.out.read_text(), "older")
        left = {
            path.name for host in self.hosts.numbers for path in self.hosts.folder(host).iterdir()
        }
        self.assertEqual(left, {"g", "out"})
        return said

    def test_the_answer_is_that_of_one_machine(self):
        for flags in "-a lpa", "-a leiden --levels", "--objective cpm --resolution 0.05":
            job = self.start(flags)
            said = job.communicate(timeout=300)[1]
            self.assertEqual(job.returncode, 0, said)
            self.assertEqual(self.out.read_text(), self.kith(f"detect lfr.edges {flags}").stdout)
        self.assertGreater(self.hosts.bytes_received(3), 1e6)
        self.assertEqual(os.listdir(self.hosts.folder(3)), ["g"])

    def test_a_host_with_another_file_of_that_size(self):
        (self.hosts.folder(3) / "g").write_text(self.read("lfr.edges").replace("17", "71", 1))
        said = self.assert_fails_cleanly(self.start())
        self.assertRegex(said, r"same file \(ranks 0, 1: (\d+) bytes.*; rank 2: \1 bytes")

    def test_a_host_without_the_file(self):
        (self.hosts.folder(2) / "g").unlink()
        self.assertIn("rank 1: No such file", self.assert_fails_cleanly(self.start()))

    def test_a_killed_rank(self):
        for host in 1, 3:
            job = self.start_endless()
            os.kill(self.hosts.processes(host, "kith-mpi")[0], signal.SIGKILL)
            self.assert_fails_cleanly(job)

    def test_a_cut_link(self):
        job = self.start_endless()
        self.hosts.cut(2)
        self.assert_fails_cleanly(job)


if __name__ == "__main__":
    unittest.main()
