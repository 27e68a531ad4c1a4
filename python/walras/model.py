"""What the families' models share in Python: options, ranks, progress and Ctrl-C."""

import numbers
import os
import sys
import threading
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from walras.display import ProgressLine, in_notebook
from walras.errors import InputError, error_of
from walras.guard import Communicator, Guard
from walras.handle import ALONE, Argument, Handle, Iteration, Outcome
from walras.ranks import Call, Ranks

# A function of each Iteration, which returns True to stop; or whether to show a line of progress.
Watcher = Callable[[Iteration], bool | None] | bool | None

VERDICTS = {"optimal", "dual_optimal", "limit", "stalled", "interrupted"}
REFRESH_SECONDS = 0.1
# After Ctrl-C, a solve gets this long to end. Then it is left to end its step in the background.
GRACE_SECONDS = 0.5


def option_text(value: object) -> str | None:
    """None stands for the default, and a list has commas between its items."""
    if value is None:
        return None
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, list | tuple | np.ndarray) and np.ndim(value):
        return ",".join(option_text(item) or "" for item in value)
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def callers_level() -> int:
    """For warnings.warn: that of the first frame outside this package."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


class Model:
    """A family's subclass gives its arrays through `_set`, and solves through `_solve`."""

    def __init__(self, family: str) -> None:
        self._family = family
        self._handle = Handle(family)
        self._calls: dict[object, Call] = {}  # what ranks of its own need to repeat
        self._options: list[str] = []
        self._comm: Communicator | None = None
        self._ranks: Ranks | None = None
        self._busy = threading.Lock()

    def interrupt(self) -> None:
        """From another thread: ends the present solve, with the status "interrupted"."""
        self._handle.interrupt()
        if ranks := self._ranks:
            ranks.interrupt()

    def _set(self, function: str, *arguments: Argument, key: object = None) -> None:
        """Calls walras_FUNCTION. It supersedes the last call of that function with the same key."""
        with self._busy:
            self._handle.call(function, *arguments)
            self._calls.pop((function, key), None)
            # Copies, since the caller may change its arrays before ranks are started.
            kept = tuple(
                each.copy() if isinstance(each, np.ndarray) else each for each in arguments
            )
            self._calls[function, key] = function, kept

    def _solve(
        self,
        options: Mapping[str, object],
        ranks: int | None = None,
        comm: Communicator | None = None,
        progress: Watcher = None,
    ) -> Outcome:
        """The options hold for this solve only. A status that is no verdict is raised."""
        if ranks is not None and (not isinstance(ranks, numbers.Integral) or ranks < 1):
            raise InputError(f"found ranks={ranks!r}, expected a whole number, 1 or more")
        if comm is not None and ranks not in (None, 1):
            raise InputError("give ranks or comm, not both")
        shows = progress is True or (progress is None and in_notebook())
        line = ProgressLine() if shows else None
        guard = Guard(self.interrupt)
        watcher = line.note if line else progress if callable(progress) else None
        report = guard.wrap(watcher) if watcher else None
        try:
            if comm is None:
                outcome = self._solve_aside(options, ranks or 1, report, line)
            else:
                outcome = self._solve_together(options, comm, report, guard)
        finally:
            if line:
                line.close()
        if guard.error:
            raise guard.error
        for note in outcome.warnings:
            warnings.warn(note, stacklevel=callers_level())
        if outcome.status not in VERDICTS or outcome.summary is None:
            error = error_of(outcome.status, outcome.message, outcome.summary)
            error.certificate = outcome.arrays.get("certificate")
            raise error
        return outcome

    def _prepare(self, options: Mapping[str, object], comm: Communicator | None) -> list[Call]:
        self._handle.clear_interrupt()
        if comm is not self._comm:
            self._comm = None
            self._handle.call("model_set_communicator", ALONE if comm is None else comm.py2f())
            self._comm = comm
        while self._options:
            self._handle.call("model_set_option", self._options.pop(), None)
        calls: list[Call] = []
        for name, value in options.items():
            calls.append(("model_set_option", (name, option_text(value))))
            self._handle.call("model_set_option", name, option_text(value))
            self._options.append(name)
        return calls

    def _solve_together(
        self, options: Mapping[str, object], comm: Communicator, report: Any, guard: Guard
    ) -> Outcome:
        """MPI may allow only the caller's thread. An error on one rank is raised on all."""
        with self._busy:
            with guard.raising(comm):
                try:
                    self._prepare(options, comm)
                except InputError as error:
                    guard.error = error
            with guard.raising(comm):
                # Python runs its handler for Ctrl-C only within a callback.
                return self._handle.solve(report or guard.wrap(lambda _: False))

    def _solve_aside(
        self, options: Mapping[str, object], ranks: int, report: Any, line: ProgressLine | None
    ) -> Outcome:
        """Solves on another thread, so that this one can answer Ctrl-C at once."""
        ending: list[Outcome | BaseException] = []
        done, abandoned = threading.Event(), threading.Event()

        def work() -> None:
            try:
                with self._busy:
                    calls = [*self._prepare(options, None), *self._calls.values()]
                    self._ranks = Ranks(self._family, calls, ranks) if ranks > 1 else None
                    if abandoned.is_set():
                        self.interrupt()
                    ending.append((self._ranks or self._handle).solve(report))
            except BaseException as error:
                ending.append(error)
            finally:
                done.set()

        try:
            threading.Thread(target=work, name="walras", daemon=True).start()
            while not done.wait(REFRESH_SECONDS):
                if line:
                    line.refresh()
        except BaseException:
            abandoned.set()
            self.interrupt()
            done.wait(GRACE_SECONDS)
            raise
        if isinstance(ending[0], BaseException):
            raise ending.pop()  # type: ignore[misc]
        return ending[0]
