"""A walras_model of the C library; include/walras/common.h says what each call does."""

import ctypes
import json
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from walras import native
from walras.errors import error_of

ALONE, LAUNCHED = -1, -2

# How a setter's arguments go to C: as int, double, text, a pointer to the entries, or NULL.
Argument = int | float | str | list[str] | NDArray[Any] | None


@dataclass(frozen=True)
class Iteration:
    """A row of the history. What is not known is NaN, and a missing bound is infinite."""

    iteration: int
    lower_bound: float
    upper_bound: float
    gap: float
    relative_gap: float
    seconds: float


@dataclass(frozen=True)
class Outcome:
    """All that a solve gives, in a form that can go from one process to another."""

    status: str
    message: str
    summary: dict[str, Any] | None
    arrays: dict[str, NDArray[Any]]
    warnings: list[str]


def encoded(text: str) -> bytes:
    return text.encode(errors="backslashreplace").replace(b"\0", b"\\0")


def as_c(argument: Argument) -> object:
    if isinstance(argument, np.ndarray):
        return argument.ctypes
    if isinstance(argument, list):
        return (ctypes.c_char_p * len(argument))(*map(encoded, argument))
    if isinstance(argument, str):
        return encoded(argument)
    return ctypes.c_double(argument) if isinstance(argument, float) else argument


class Handle:
    def __init__(self, family: str) -> None:
        self.c = native.library()
        create = getattr(self.c, f"walras_{family}_create")
        create.restype = ctypes.c_void_p
        self.pointer = ctypes.c_void_p(create())
        if not self.pointer:
            raise error_of("no_memory", "out of memory")
        self.close = weakref.finalize(self, self.c.walras_model_destroy, self.pointer)
        self.close.atexit = False

    def message(self) -> str:
        return str(self.c.walras_model_message(self.pointer).decode(errors="replace"))

    def call(self, function: str, *arguments: Argument) -> None:
        """Calls walras_FUNCTION(model, ...), which returns a status."""
        status = getattr(self.c, f"walras_{function}")(self.pointer, *map(as_c, arguments))
        if status:
            raise error_of(self.c.walras_status_name(status).decode(), self.message())

    def interrupt(self) -> None:
        self.c.walras_model_interrupt(self.pointer)

    def clear_interrupt(self) -> None:
        self.c.walras_model_clear_interrupt(self.pointer)

    def solve(self, progress: Callable[..., int] | None) -> Outcome:
        """`progress` is a callback as Guard.wrap makes one, and gets an Iteration."""
        notes: list[str] = []

        def on_row(context: object, row: Any) -> int:
            return progress(context, Iteration(int(row[0]), *row[1:6])) if progress else 0

        report = native.MODEL_PROGRESS(on_row) if progress else native.MODEL_PROGRESS()
        warn = native.MODEL_WARNING(lambda _, text: notes.append(text.decode(errors="replace")))
        self.c.walras_model_set_progress(self.pointer, report, None)
        self.c.walras_model_set_warning(self.pointer, warn, None)
        try:
            status = self.c.walras_model_solve(self.pointer)
        finally:
            self.c.walras_model_set_progress(self.pointer, native.MODEL_PROGRESS(), None)
            self.c.walras_model_set_warning(self.pointer, native.MODEL_WARNING(), None)
        summary = self.c.walras_model_summary(self.pointer)
        return Outcome(
            self.c.walras_status_name(status).decode(),
            self.message(),
            json.loads(summary) if summary else None,
            self.arrays(),
            notes,
        )

    def arrays(self) -> dict[str, NDArray[Any]]:
        """Copies, since the library's own last only until the next solve."""
        found: dict[str, NDArray[Any]] = {}
        count = ctypes.c_size_t()
        while name := self.c.walras_model_array_name(self.pointer, len(found)):
            start = self.c.walras_model_get_reals(self.pointer, name, count)
            kind = np.float64 if start else np.intc
            start = start or self.c.walras_model_get_integers(self.pointer, name, count)
            found[name.decode()] = array = np.empty(count.value, dtype=kind)
            ctypes.memmove(array.ctypes.data, start, array.nbytes)
        return found
