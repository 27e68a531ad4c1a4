"""Carries exceptions and Ctrl-C across the C code, which can pass neither on."""

import pickle
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol


class Communicator(Protocol):
    """As mpi4py has it."""

    def py2f(self) -> int: ...
    def allgather(self, item: Any, /) -> list[Any]: ...


def portable(error: BaseException) -> BaseException:
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return error


class Guard:
    def __init__(self, interrupt: Callable[[], None]) -> None:
        self.interrupt = interrupt
        self.error: BaseException | None = None
        self.in_callback = False

    def wrap(self, callback: Callable[..., object]) -> Callable[..., int]:
        """As C calls it: with a context first, and 1 for an exception or a true result."""

        def guarded(_context: object, *arguments: object) -> int:
            try:
                try:
                    self.in_callback = True
                    return int(bool(callback(*arguments)))
                finally:
                    self.in_callback = False
            except BaseException as error:
                self.error = self.error or error
                return 1

        return guarded

    def on_ctrl_c(self, *_: object) -> None:
        """Raised anywhere but inside `guarded`, the exception would be printed and lost."""
        if self.in_callback:
            self.in_callback = False
            raise KeyboardInterrupt
        self.error = self.error or KeyboardInterrupt()
        self.interrupt()

    @contextmanager
    def raising(self, comm: Communicator | None = None) -> Iterator[None]:
        """Afterwards, raises on every rank what a callback raised on any."""
        default = signal.getsignal(signal.SIGINT) is signal.default_int_handler
        ours = default and threading.current_thread() is threading.main_thread()
        if ours:
            signal.signal(signal.SIGINT, self.on_ctrl_c)
        try:
            yield
        finally:
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)
        own, self.error = self.error, None
        everyone = comm.allgather(own and portable(own)) if comm else []
        for error in [own, *everyone]:
            if error:
                raise error
