"""Linear, convex quadratic and integer models from arrays; see include/walras/linear.h."""

import sys
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from walras.errors import InputError
from walras.guard import Communicator
from walras.handle import Outcome
from walras.model import Model, Watcher
from walras.results import Vector
from walras.solution import Solution

COLUMN_VECTORS = {"cost": 0.0, "lower": -np.inf, "upper": np.inf, "integer": 0.0, "start": np.nan}
ROW_VECTORS = {"row_lower": -np.inf, "row_upper": np.inf}
WHEN_NONE = COLUMN_VECTORS | ROW_VECTORS
SENSES = {"min": 0, "minimise": 0, "minimize": 0, "max": 1, "maximise": 1, "maximize": 1}


class RowMatrix:
    """A sparse matrix that grows by rows, for callers that may not have SciPy."""

    ndim = 2

    def __init__(self) -> None:
        self.columns = 0
        self.indptr = [0]
        self.indices: list[int] = []
        self.data: list[float] = []

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.indptr) - 1, self.columns

    def add_row(self, entries: Iterable[tuple[int, float]]) -> None:
        for column, value in entries:
            self.indices.append(column)
            self.data.append(value)
        self.indptr.append(len(self.data))

    def tocsr(self) -> "RowMatrix":
        return self


def as_reals(name: str, values: Any) -> Vector:
    try:
        if np.iscomplexobj(values):
            raise TypeError("it is complex")
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is not an array of real numbers: {error}") from None


def by_rows(name: str, matrix: Any) -> tuple[tuple[int, int], NDArray[Any], NDArray[Any], Vector]:
    """The shape, and then the rows' starts, the columns and the values, as C takes them."""
    sparse = hasattr(matrix, "tocsr")
    matrix = matrix if sparse else as_reals(name, matrix)
    if matrix.ndim != 2:
        raise InputError(f"{name} has the shape {matrix.shape}, expected two dimensions")
    if sparse:
        matrix = matrix.tocsr()
        starts, columns, values = matrix.indptr, matrix.indices, as_reals(name, matrix.data)
    else:
        rows, columns = np.nonzero(matrix)
        starts, values = np.searchsorted(rows, np.arange(len(matrix) + 1)), matrix[rows, columns]
    if max(*matrix.shape, len(values)) > np.iinfo(np.intc).max:
        raise InputError(f"{name} has more than 2^31 - 1 rows, columns or entries")
    if len(starts) != matrix.shape[0] + 1 or starts[-1] > min(len(columns), len(values)):
        raise InputError(f"{name} has index arrays that do not fit its shape and its entries")
    starts, columns = (np.ascontiguousarray(each, dtype=np.intc) for each in (starts, columns))
    return matrix.shape, starts, columns, np.ascontiguousarray(values)


def labels_of(values: Any, axis: str = "index") -> Any:
    """Those of a pandas object; None for any other."""
    pandas = sys.modules.get("pandas")
    labelled = pandas and isinstance(values, pandas.Series | pandas.DataFrame)
    return getattr(values, axis) if labelled else None


def first_of(*labels: Any) -> Any:
    return next((each for each in labels if each is not None), None)


def in_order(name: str, values: Any, labels: Any, axis: str = "index") -> Any:
    """Matches a pandas object to the model by its labels."""
    own = labels_of(values, axis)
    if own is None or labels is None or own.equals(labels):
        return values
    if not (own.is_unique and len(own) == len(labels) and own.isin(labels).all()):
        raise InputError(f"the labels of {name} are not those of the model")
    return values.reindex(labels, axis=axis)


def labelled(values: Vector | None, labels: Any) -> Any:
    if values is None or labels is None:
        return values
    return sys.modules["pandas"].Series(values, index=labels, copy=False)


class LinearResult(Solution):
    """A price is how the optimum changes as the row's bounds rise. `rows` is matrix @ x.

    The arrays are None without a solution, and pandas Series if the model came with labels.
    """

    def __init__(self, outcome: Outcome, column_labels: Any = None, row_labels: Any = None) -> None:
        super().__init__(outcome)
        self.x = labelled(outcome.arrays.get("x"), column_labels)
        self.reduced_costs = labelled(outcome.arrays.get("reduced_costs"), column_labels)
        self.rows = labelled(outcome.arrays.get("rows"), row_labels)
        self.prices = labelled(outcome.arrays.get("prices"), row_labels)

    def _rows(self) -> list[tuple[str, object]]:
        sizes = "variables", "integer_variables", "constraints"
        return super()._rows() + [(key, self.summary[key]) for key in sizes if key in self.summary]


class LinearModel(Model):
    """Optimises  cost @ x + x @ quadratic @ x / 2 + constant,  subject to
    row_lower <= matrix @ x <= row_upper  and  lower <= x <= upper.

    A number stands for a vector full of it, and None for no bound. The names are for messages.
    """

    def __init__(
        self,
        cost: ArrayLike,
        matrix: Any = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        lower: ArrayLike | None = 0.0,
        upper: ArrayLike | None = None,
        integer: ArrayLike | None = None,
        *,
        quadratic: Any = None,
        constant: float = 0.0,
        sense: str = "minimise",
        start: ArrayLike | None = None,
        column_names: Iterable[object] | None = None,
        row_names: Iterable[object] | None = None,
    ) -> None:
        super().__init__("linear")
        if str(sense).lower() not in SENSES:
            raise InputError(f"found the sense {sense!r}, expected minimise or maximise")
        self._column_labels = first_of(labels_of(matrix, "columns"), labels_of(cost))
        self._row_labels = first_of(*map(labels_of, (matrix, row_lower, row_upper)))
        matrix = np.zeros((0, np.size(cost))) if matrix is None else matrix
        self.shape, *entries = by_rows("matrix", matrix)
        self._set("linear_set_size", int(self.shape[1]), int(self.shape[0]))
        self._set("linear_set_matrix", *entries)
        maximises = SENSES[str(sense).lower()]
        self._set("linear_set_objective", maximises, float(as_reals("constant", constant)))
        self.update(cost=cost, lower=lower, upper=upper, integer=integer, start=start)
        self.update(row_lower=row_lower, row_upper=row_upper, quadratic=quadratic)
        for which, names in [
            ("columns", first_of(column_names, self._column_labels)),
            ("rows", first_of(row_names, self._row_labels)),
        ]:
            if names is not None:
                texts = [str(name) for name in names]
                self._set("linear_set_names", which, texts, len(texts), key=which)

    def update(self, **changes: Any) -> None:
        """Replaces the matrix, the quadratic part or vectors, by their names in the constructor."""
        for name, values in changes.items():
            if name in WHEN_NONE:
                self._set_vector(name, values)
            elif name == "matrix":
                entries = self._entries(name, values, self._row_labels, self.shape)
                self._set("linear_set_matrix", *entries)
            elif name == "quadratic":
                self._set_quadratic(values)
            else:
                raise InputError(
                    f"found {name}, expected matrix, quadratic or one of {[*WHEN_NONE]}"
                )

    def solve(
        self,
        *,
        ranks: int | None = None,
        comm: Communicator | None = None,
        progress: Watcher = None,
        **options: object,
    ) -> LinearResult:
        """Takes the options of `walras solve`, with _ for -."""
        outcome = self._solve(options, ranks, comm, progress)
        return LinearResult(outcome, self._column_labels, self._row_labels)

    def _set_vector(self, name: str, values: Any) -> None:
        if name == "start" and values is None:
            return self._set("linear_set_vector", name, None, 0, key=name)
        of_rows = name in ROW_VECTORS
        values = in_order(name, values, self._row_labels if of_rows else self._column_labels)
        vector = as_reals(name, WHEN_NONE[name] if values is None else values)
        if vector.ndim > 1:
            raise InputError(f"{name} has the shape {vector.shape}, expected one dimension")
        vector = (
            np.ascontiguousarray(vector)
            if vector.ndim
            else np.full(self.shape[not of_rows], vector)
        )
        self._set("linear_set_vector", name, vector, len(vector), key=name)

    def _entries(
        self, name: str, matrix: Any, row_labels: Any, expected: tuple[int, int]
    ) -> list[NDArray[Any]]:
        matrix = in_order(name, in_order(name, matrix, row_labels), self._column_labels, "columns")
        shape, *entries = by_rows(name, matrix)
        if shape != expected:
            raise InputError(f"{name} has the shape {shape}, expected {expected}")
        return entries

    def _set_quadratic(self, matrix: Any) -> None:
        if matrix is None:
            return self._set("linear_set_quadratic", 0, None, None, None)
        n = self.shape[1]
        starts, columns, values = self._entries("quadratic", matrix, self._column_labels, (n, n))
        rows = np.repeat(np.arange(n, dtype=np.intc), np.diff(starts))
        self._set("linear_set_quadratic", len(rows), rows, columns, values)


def solve_lp(
    cost: ArrayLike,
    matrix: Any = None,
    row_lower: ArrayLike | None = None,
    row_upper: ArrayLike | None = None,
    lower: ArrayLike | None = 0.0,
    upper: ArrayLike | None = None,
    integer: ArrayLike | None = None,
    **keywords: Any,
) -> LinearResult:
    """Builds a LinearModel and solves it. It takes the keywords of both steps."""
    own = "quadratic", "constant", "sense", "start", "column_names", "row_names"
    building = {name: keywords.pop(name) for name in own if name in keywords}
    model = LinearModel(cost, matrix, row_lower, row_upper, lower, upper, integer, **building)
    return model.solve(**keywords)
