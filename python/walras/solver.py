"""Optimises a sum of functions that an oracle describes."""

import ctypes
import math
import os
import warnings
import weakref
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from walras import native
from walras.errors import InputError, error_of
from walras.guard import Communicator, Guard
from walras.results import Cut, Progress, Result, Vector

Answer = tuple[float, ArrayLike] | Cut | list[Cut]
Oracle = Callable[[Vector, int], Answer]
Smooth = Callable[[Vector], tuple[float, ArrayLike, ArrayLike]]
Path = str | os.PathLike[str]

VECTORS = {"start", "lower", "upper", "linear", "ball_centre", "weights", "work"}
KINDS = {"exact": 0, "inexact": 1, "feasibility": 2}
VERDICTS = {"ok", "optimal", "limit", "stalled", "interrupted"}


def reals(values: ArrayLike) -> Vector:
    return np.ascontiguousarray(values, dtype=np.float64).ravel()


def indices(index: ArrayLike | None, count: int) -> NDArray[np.intc] | None:
    if index is None:
        return None
    # Clipping keeps an index that is too large for C out of range there too.
    found: NDArray[np.intc] = np.clip(np.ravel(index), -1, np.iinfo(np.intc).max).astype(np.intc)
    if len(found) != count:
        raise ValueError(f"{len(found)} indices came with {count} values")
    return found


class Solver:
    """A problem. Other keywords are the library's vectors and options, with _ for -."""

    def __init__(
        self,
        variables: int,
        blocks: int = 1,
        *,
        smooth: Smooth | None = None,
        equalities: tuple[ArrayLike, ArrayLike] | None = None,
        progress: Callable[[Progress], bool | None] | None = None,
        state: tuple[Callable[[int], bytes], Callable[[int, bytes], None]] | None = None,
        parameters: Path | None = None,
        comm: Communicator | None = None,
        **settings: object,
    ) -> None:
        self.variables, self.blocks, self.comm = variables, blocks, comm
        self.accuracy = math.inf  # how far off the answer now being asked for may be
        self._status = "ok"
        self._c = c = native.library()
        self._handle = handle = c.walras_create(variables, blocks)
        if not handle:
            raise InputError(c.walras_message(None).decode())
        weakref.finalize(self, c.walras_destroy, handle).atexit = False
        self._guard = Guard(lambda: c.walras_interrupt(handle))
        self._kept: dict[str, object] = {}  # what C still points at

        if parameters:
            self._check(c.walras_read_parameters(handle, os.fsencode(parameters)))
            if note := c.walras_message(handle).decode():
                warnings.warn(note, stacklevel=2)
        for name, value in settings.items():
            self.set(name, value)
        if equalities:
            for row, side in zip(np.atleast_2d(equalities[0]), reals(equalities[1]), strict=True):
                entries = reals(row)
                self._check(c.walras_add_equality(handle, entries.ctypes, len(entries), side))
        if comm:
            self._check(c.walras_set_communicator(handle, comm.py2f()))
        if smooth:
            c.walras_set_smooth(
                handle, self._callback(native.SMOOTH, self._smooth_of(smooth)), None
            )
        if progress:
            report = self._callback(native.PROGRESS, lambda _: progress(self._progress()))
            c.walras_set_progress(handle, report, None)
        if state:
            self._keep_state(*state)

    def set(self, name: str, value: Any) -> None:
        """A number stands for a vector full of it."""
        if value is None:
            return
        if name in VECTORS:
            length = self.blocks if name in ("weights", "work") else self.variables
            vector = reals(np.full(length, value) if np.ndim(value) == 0 else value)
            self._check(
                self._c.walras_set_vector(self._handle, name.encode(), vector.ctypes, len(vector))
            )
        else:
            self._check(
                self._c.walras_set_option(self._handle, name.encode(), os.fsencode(str(value)))
            )
            self._kept[name.replace("-", "_")] = value

    def solve(self, oracle: Oracle) -> Result:
        """Calls oracle(x, block) until the gap is closed. With `comm`, all ranks call this."""

        def answer(block: int, x: Any, handle: int) -> None:
            self.accuracy = self._c.walras_answer_accuracy(handle)
            try:
                self._add(handle, oracle(self._array(x).copy(), block))
            except Exception as error:
                error.add_note(f"in the oracle for block {block}")
                raise

        self._c.walras_set_oracle(self._handle, self._callback(native.ORACLE, answer), None)
        with self._guard.raising(self.comm):
            status = self._c.walras_solve(self._handle)
        self._status = self._check(status)
        return self.result()

    def ask(self) -> Vector | None:
        """The next point, or None once the run has ended."""
        x = native.REALS()
        with self._guard.raising():
            status = self._c.walras_ask(self._handle, ctypes.byref(x))
        self._status = self._check(status)
        if self._status != "ok":
            return None
        self.accuracy = self._c.walras_answer_accuracy(self._c.walras_answer_for(self._handle, 0))
        return self._array(x).copy()

    def tell(self, answers: Iterable[Answer]) -> None:
        """One answer for each block, at the point last asked."""
        for block, answer in enumerate(answers):
            handle = self._c.walras_answer_for(self._handle, block)
            if not handle:
                raise InputError(f"no point is waiting for an answer from block {block}")
            self._add(handle, answer)
        with self._guard.raising():
            status = self._c.walras_tell(self._handle)
        self._check(status)

    def save(self, folder: Path) -> None:
        """A checkpoint, after `tell`. Solver(..., resume=folder) continues from it."""
        with self._guard.raising():
            status = self._c.walras_save(self._handle, os.fsencode(folder))
        self._check(status)

    def result(self) -> Result:
        reason, message = (
            self._c.walras_stop_reason(self._handle),
            self._c.walras_message(self._handle),
        )
        return Result(
            **asdict(self._progress()),
            status=self._status,
            x=self._vector("x"),
            primal=self._vector("primal"),
            stop_reason=reason.decode() if reason else None,
            cause=message.decode(errors="replace") if self._status == "stalled" else None,
            centre_steps=int(self._c.walras_get_number(self._handle, b"centre_steps")),
        )

    def _check(self, status: int) -> str:
        name: str = self._c.walras_status_name(status).decode()
        if name not in VERDICTS:
            raise error_of(name, self._c.walras_message(self._handle).decode(errors="replace"))
        return name

    def _callback(self, kind: Any, function: Callable[..., object]) -> object:
        return self._kept.setdefault(
            f"callback {len(self._kept)}", kind(self._guard.wrap(function))
        )

    def _array(self, pointer: Any, shape: Sequence[int] = ()) -> Vector:
        return np.ctypeslib.as_array(pointer, tuple(shape) or (self.variables,))

    def _add(self, handle: int, answer: Answer) -> None:
        """A cut that the library refuses fails the solve there, with its block and iteration."""
        for cut in answer if isinstance(answer, list) else [answer]:
            cut = cut if isinstance(cut, Cut) else Cut(*cut)
            slope = reals(cut.slope)
            index = indices(cut.index, len(slope))
            where = None if index is None else index.ctypes
            self._c.walras_add_cut(
                handle, KINDS[cut.kind], cut.value, len(slope), where, slope.ctypes
            )
            if cut.primal is not None:
                primal = reals(cut.primal)
                index = indices(cut.primal_index, len(primal))
                where = None if index is None else index.ctypes
                self._c.walras_add_primal(handle, len(primal), where, primal.ctypes)

    def _smooth_of(self, smooth: Smooth) -> Callable[..., None]:
        def fill(x: Any, value: Any, gradient: Any, hessian: Any) -> None:
            n, full = self.variables, self._kept.get("full_hessian") in (True, "yes")
            value[0], self._array(gradient)[:], second = smooth(self._array(x).copy())
            if (np.ndim(second) == 2) != full:
                raise ValueError(
                    "a Hessian is a matrix with full_hessian=True, and otherwise a vector"
                )
            self._array(hessian, (n, n) if full else (n,))[:] = second

        return fill

    def _keep_state(self, save: Callable[[int], bytes], load: Callable[[int, bytes], None]) -> None:
        def saving(block: int, pointer: Any, size: Any) -> None:
            self._kept["state"] = pointer[0] = saved = bytes(save(block))
            size[0] = len(saved)

        def loading(block: int, pointer: int, size: int) -> None:
            load(block, ctypes.string_at(pointer, size))

        hooks = self._callback(native.SAVER, saving), self._callback(native.LOADER, loading)
        self._c.walras_set_state(self._handle, *hooks, None)

    def _progress(self) -> Progress:
        numbers: dict[str, Any] = {}
        for field in fields(Progress):
            number = self._c.walras_get_number(self._handle, field.name.encode())
            numbers[field.name] = (
                None if math.isnan(number) else int(number) if field.type is int else number
            )
        return Progress(**numbers)

    def _vector(self, name: str) -> Vector:
        vector = np.zeros(self._c.walras_get_vector(self._handle, name.encode(), None, 0))
        self._c.walras_get_vector(self._handle, name.encode(), vector.ctypes, len(vector))
        return vector


def minimise(oracle: Oracle, variables: int, blocks: int = 1, **settings: Any) -> Result:
    """Minimises the sum over the blocks of convex functions. Keywords are those of Solver."""
    return Solver(variables, blocks, **settings).solve(oracle)


def maximise(oracle: Oracle, variables: int, blocks: int = 1, **settings: Any) -> Result:
    """Likewise for concave functions, such as a Lagrangian dual."""
    return minimise(oracle, variables, blocks, sense="maximise", **settings)
