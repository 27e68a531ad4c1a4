"""Two-stage stochastic programs from arrays; see include/walras/stochastic.h."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from walras.array_model import ArrayModel
from walras.errors import InputError
from walras.handle import Outcome
from walras.linear import by_rows, in_order, labelled, labels_of
from walras.results import Vector
from walras.solution import Solution
from walras.tables import any_shape, shaped

ByScenario = Mapping[Any, Any] | None


def position(key: Any, labels: Any, count: int) -> int:
    if labels is not None and labels.is_unique and key in labels:
        return int(labels.get_loc(key))
    if labels is None and isinstance(key, int | np.integer) and 0 <= key < count:
        return int(key)
    raise InputError(f"found a random number at {key!r}, which the matrix does not have")


class StochasticResult(Solution):
    """`decisions` are the columns of the first stage; None without a solution."""

    def __init__(self, outcome: Outcome, labels: Any) -> None:
        super().__init__(outcome)
        self.decisions = labelled(outcome.arrays.get("decisions"), labels)


class StochasticModel(ArrayModel[StochasticResult]):
    """Minimises the expected cost of a linear model, which is given as to a LinearModel.

    `second_stage` marks the columns that are decided once the scenario is known. `sides`, `costs`
    and `entries` are dicts from a row, a column or both to a value for each scenario. A side is the
    row's upper bound or else its lower one, and the two move together. By default the scenarios are
    equally likely.
    """

    def __init__(
        self,
        cost: Any,
        matrix: Any,
        row_lower: Any = None,
        row_upper: Any = None,
        lower: Any = 0.0,
        upper: Any = None,
        integer: Any = None,
        *,
        second_stage: Any,
        sides: ByScenario = None,
        costs: ByScenario = None,
        entries: ByScenario = None,
        probabilities: Any = None,
        **options: object,
    ) -> None:
        rows = {"matrix": matrix, "row_lower": row_lower, "row_upper": row_upper}
        columns = {"cost": cost, "lower": lower, "upper": upper, "integer": integer}
        random = {"sides": sides, "costs": costs, "entries": entries}
        inputs = rows | columns | random | {"probabilities": probabilities}
        super().__init__("stochastic", options, second_stage=second_stage, **inputs)

    def _give(self, matrix: Any, **given: Any) -> None:
        if hasattr(matrix, "tocsr"):
            matrix = matrix.tocsr(copy=True)
            matrix.sum_duplicates()
        (rows, columns), *entries = by_rows("matrix", matrix)
        axes = (labels_of(matrix), int(rows)), (labels_of(matrix, "columns"), int(columns))

        def vector(name: str, axis: int, otherwise: float) -> Vector:
            labels, count = axes[axis]
            values = otherwise if given[name] is None else in_order(name, given[name], labels)
            return shaped(name, values, count)

        sides = vector("row_lower", 0, -np.inf), vector("row_upper", 0, np.inf)
        bounds = vector("lower", 1, -np.inf), vector("upper", 1, np.inf)
        later, integer = (
            (vector(name, 1, 0) != 0).astype(np.intc) for name in ("second_stage", "integer")
        )
        self._set("stochastic_set_rows", int(rows), int(columns), *entries, *sides)
        cost = vector("cost", 1, 0)
        self._set("stochastic_set_columns", len(cost), later, cost, *bounds, integer)
        self._give_scenarios(given, *axes)
        self._labels = None if axes[1][0] is None else axes[1][0][later == 0]

    def _give_scenarios(
        self, given: dict[str, Any], rows: tuple[Any, int], columns: tuple[Any, int]
    ) -> None:
        sides, costs, entries = (given[name] or {} for name in ("sides", "costs", "entries"))
        if not all(isinstance(key, tuple) and len(key) == 2 for key in entries):
            raise InputError("each key of entries is a row and a column")
        places = [(position(key, *rows), -1) for key in sides]
        places += [(-1, position(key, *columns)) for key in costs]
        places += [(position(i, *rows), position(j, *columns)) for i, j in entries]
        if not places:
            raise InputError("nothing is random: give sides, costs or entries")
        listed = [*sides.values(), *costs.values(), *entries.values()]
        values = np.ascontiguousarray(any_shape("the scenarios' values", listed, 2).T)
        chances = given["probabilities"]
        even = 1 / max(len(values), 1)
        chances = shaped("probabilities", even if chances is None else chances, len(values))
        row, column = np.array(places, dtype=np.intc).T.copy()
        self._set("stochastic_set_scenarios", len(values), chances, len(row), row, column, values)

    def _result(self, outcome: Outcome) -> StochasticResult:
        return StochasticResult(outcome, self._labels)
