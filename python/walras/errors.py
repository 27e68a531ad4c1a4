"""The exceptions, one for each status that is a failure."""

from typing import Any


class WalrasError(Exception):
    """`status` is infeasible, unbounded, bad_input, system_error or no_memory.

    `summary` is that of the run, if it got so far. A linear model may have a `certificate`.
    """

    def __init__(self, message: str, status: str = "system_error") -> None:
        super().__init__(message)
        self.status = status
        self.summary: dict[str, Any] | None = None
        self.certificate: Any = None


class InputError(WalrasError, ValueError):
    """An array, an option or a file is wrong."""

    def __init__(self, message: str, status: str = "bad_input") -> None:
        super().__init__(message, status)


class InfeasibleError(WalrasError):
    """The problem has no solution."""


class UnboundedError(WalrasError):
    """The problem has no finite optimum."""


class OutOfMemoryError(WalrasError, MemoryError):
    """The library could not get the memory that it needs."""


KINDS = {
    "bad_input": InputError,
    "infeasible": InfeasibleError,
    "unbounded": UnboundedError,
    "no_memory": OutOfMemoryError,
}


def error_of(status: str, message: str, summary: dict[str, Any] | None = None) -> WalrasError:
    error = KINDS.get(status, WalrasError)(message, status)
    error.summary = summary
    return error
