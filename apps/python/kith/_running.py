"""Runs C++ on a new thread, while the caller's waits where Python can interrupt it.

OpenMP's pool belongs to the thread that started it, and ends with it. So a forked child never
waits for a pool that only its parent has.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, NamedTuple, ParamSpec, TypeVar

from numpy.typing import NDArray

from . import _core
from ._arguments import wrong_type
from ._notes import in_own_words
from ._types import Names

P = ParamSpec("P")
T = TypeVar("T")

_POLL_SECONDS = 0.05  # a signal that another thread receives does not end a wait
_GRACE_SECONDS = 0.5  # a step that is slower to stop finishes unattended


class Progress(NamedTuple):
    """What `progress=` is called with, now and then, on the calling thread.

    Attributes:
        stage: What is being counted, such as "sweep".
        done: How many of those are finished.
        total: How many there will be, or 0 if that is not known in advance.
    """

    stage: str
    done: int
    total: int


class _AbandonedError(Exception):
    """Ends the work of a caller that has left."""


@contextmanager
def _read_only(array: NDArray[Any]) -> Iterator[None]:
    """A change to a checked array, say by a progress callback, could crash the method."""
    lock = array.flags.writeable
    try:
        if lock:
            array.flags.writeable = True
    except ValueError:  # NumPy could not unlock it again, since a foreign object owns the memory
        lock = False
    if lock:
        array.flags.writeable = False
    try:
        yield
    finally:
        if lock:
            array.flags.writeable = True


def _start(thread: Thread) -> None:
    try:
        thread.start()
    except RuntimeError as cause:
        raise MemoryError(f"kith has no room for a thread to work on: {cause}") from None


class Job:
    """One call into C++, which reads the `borrowed` arrays and numbers the nodes as `names`."""

    def __init__(self, names: Names = (), borrowed: Iterable[NDArray[Any]] = ()) -> None:
        self.stop = _core.Stop()
        self._names = names
        self._borrowed = borrowed
        self._requests: SimpleQueue[Callable[[], Any] | None] = SimpleQueue()
        self._replies: SimpleQueue[Any] = SimpleQueue()
        self._abandoned = False
        self._value: Any = None
        self._error: BaseException | None = None

    def relayed(self, function: Callable[P, T]) -> Callable[P, T]:
        """For the work to call. The function runs on the caller's thread."""

        def relay(*args: P.args, **kwargs: P.kwargs) -> T:
            self._requests.put(partial(function, *args, **kwargs))
            reply: Any = None if self._abandoned else self._replies.get()
            if self._abandoned:
                raise _AbandonedError
            return reply  # type: ignore[no-any-return]

        return relay

    def reporter(self, progress: object) -> Callable[[str, int, int], None] | None:
        if progress is None:
            return None
        if not callable(progress):
            raise wrong_type("progress", "a function", progress)
        return self.relayed(lambda *report: progress(Progress(*report)))

    def run(self, work: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        thread = Thread(target=self._work, args=[partial(work, *args, **kwargs)], daemon=True)
        try:
            _start(thread)
            while (request := self._next_request()) is not None:
                self._replies.put(request())
        except BaseException:
            self._abandoned = True
            self.stop.request()
            self._replies.put(None)
            if thread.is_alive():
                thread.join(_GRACE_SECONDS)
            raise
        thread.join()
        if self._error is not None:
            raise self._error
        return self._value  # type: ignore[no-any-return]

    def _next_request(self) -> Callable[[], Any] | None:
        while True:
            with suppress(Empty):
                return self._requests.get(timeout=_POLL_SECONDS)

    def _work(self, work: Callable[[], Any]) -> None:
        try:
            with ExitStack() as locks, in_own_words(self._names):
                for array in self._borrowed:
                    locks.enter_context(_read_only(array))
                self._value = work()
        except BaseException as error:
            self._error = error
        finally:
            self._requests.put(None)
