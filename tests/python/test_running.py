"""Threads, signals and forks. The timeouts only turn a hang into a failure."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import kith
import pytest

GRAPH = kith.load("karate")


def output_of(script):
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert (ended.returncode, ended.stderr) == (0, b"")
    return ended.stdout.decode().strip()


def test_progress_comes_on_the_callers_thread():
    seen = []
    kith.slpa(GRAPH, progress=lambda report: seen.append((threading.get_ident(), report)))
    assert {thread for thread, _ in seen} == {threading.get_ident()}
    assert kith.Progress("round", 100, 100) in [report for _, report in seen]


def test_an_exception_from_progress_ends_the_run():
    calls = []

    def fail(report):
        calls.append(report)
        raise KeyError("enough")

    with pytest.raises(KeyError, match="enough"):
        kith.slpa(GRAPH, progress=fail)
    assert len(calls) == 1


def test_calls_from_several_threads_and_from_a_callback():
    matrix = GRAPH.to_scipy()
    expected = kith.leiden(matrix)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(kith.leiden, [matrix] * 4)) == [expected] * 4
    inner = []
    kith.lpa(GRAPH, progress=lambda _: inner or inner.append(kith.leiden(matrix)))
    assert inner == [expected]


def test_ctrl_c_ends_a_run_of_hours():
    """The timer is Python's, so it fires only if the GIL is free."""
    script = """if True:
        import os, signal, threading, kith
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
        graph = kith.generate_blocks(3000)
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            kith.girvan_newman(graph)
        except KeyboardInterrupt:
            for thread in set(threading.enumerate()) - {threading.current_thread()}:
                thread.join()
            print(len(kith.leiden([(0, 1), (2, 3)])))
    """
    assert output_of(script) == "2"


def test_python_may_end_during_a_run():
    script = """if True:
        import threading, kith
        started = threading.Event()
        work = lambda: kith.stability([(0, 1)], runs=10**9, progress=lambda _: started.set())
        threading.Thread(target=work, daemon=True).start()
        print(started.wait())
    """
    for _ in range(10):  # it may end while the run has the GIL, waits for it, or does without
        assert output_of(script) == "True"


def test_a_forked_child_runs_after_a_threaded_run():
    script = """if True:
        import multiprocessing, warnings, kith
        warnings.simplefilter("ignore", DeprecationWarning)  # of NumPy's threads at a fork
        graph = kith.generate_blocks(6000, blocks=60, threads=2)
        found = kith.lpa(graph, threads=2)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(pool.apply_async(kith.lpa, [graph], {"threads": 2}).get(100) == found)
    """
    assert output_of(script) == "True"


def test_too_little_memory_for_threads_does_not_end_the_interpreter():
    script = """
import resource, threading, kith
graph = kith.generate_lfr(30_000, threads=1)
expected = kith.lpa(graph, threads=1)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (100 << 20), resource.RLIM_INFINITY))
try:
    assert kith.lpa(graph, threads=64) == expected
except MemoryError:
    pass
threading.stack_size(1 << 30)
try:
    kith.lpa(graph)
except MemoryError as error:
    print(error)
"""
    assert "no room for a thread" in output_of(script)
