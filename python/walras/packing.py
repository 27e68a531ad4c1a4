"""Cutting stock and generalised assignment from arrays; see include/walras/cutstock.h and gap.h."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from walras.array_model import ArrayModel
from walras.handle import Outcome
from walras.linear import as_reals, in_order, labelled, labels_of
from walras.solution import Solution
from walras.tables import any_shape, picked, shaped, whole


class CutstockResult(Solution):
    """`lengths` are the distinct ones that are ordered, from the longest down, and have `prices`.

    `patterns` has a row for each way to cut a roll, with its copies of each length. `rolls` are cut
    so, from the stock at the position `stock`. These three are None without a plan.
    """

    def __init__(self, outcome: Outcome) -> None:
        super().__init__(outcome)
        arrays = outcome.arrays
        self.lengths, self.prices = arrays.get("length"), arrays.get("price")
        self.rolls, self.stock = arrays.get("rolls"), arrays.get("stock")
        self.patterns: NDArray[np.intc] | None = None
        if self.rolls is not None:
            self.patterns = np.zeros((len(self.rolls), len(arrays["length"])), dtype=np.intc)
            rows = np.repeat(np.arange(len(self.rolls)), np.diff(arrays["first_piece"]))
            np.add.at(self.patterns, (rows, arrays["piece"]), arrays["copies"])


class CutstockModel(ArrayModel[CutstockResult]):
    """Cuts `demand` pieces of each length from rolls. `stock` is the rolls' length, or several, and
    `cost` that of a roll of each."""

    def __init__(
        self,
        lengths: ArrayLike,
        demand: ArrayLike = 1,
        *,
        stock: ArrayLike,
        cost: ArrayLike = 1,
        **options: object,
    ) -> None:
        super().__init__(
            "cutstock", options, lengths=lengths, demand=demand, stock=stock, cost=cost
        )

    def _give(self, lengths: Any, demand: Any, stock: Any, cost: Any) -> None:
        items = any_shape("lengths", lengths, 1)
        wanted = shaped("demand", in_order("demand", demand, labels_of(lengths)), len(items))
        rolls = any_shape("stock", np.atleast_1d(as_reals("stock", stock)), 1)
        costs = shaped("cost", in_order("cost", cost, labels_of(stock)), len(rolls))
        self._set("cutstock_set_orders", len(items), items, whole("demand", wanted))
        self._set("cutstock_set_stock", len(rolls), rolls, costs)

    def _result(self, outcome: Outcome) -> CutstockResult:
        return CutstockResult(outcome)


class GapResult(Solution):
    """By job: its agent, as a label or a position, or None without a solution; and its price."""

    def __init__(self, outcome: Outcome, agents: Any, jobs: Any) -> None:
        super().__init__(outcome)
        self.agents = labelled(picked(agents, outcome.arrays.get("agent")), jobs)
        self.prices = labelled(outcome.arrays.get("price"), jobs)


class GapModel(ArrayModel[GapResult]):
    """`cost` and `use` are agents by jobs, and `capacity` goes by agent."""

    def __init__(self, cost: Any, use: Any, capacity: Any, **options: object) -> None:
        super().__init__("gap", options, cost=cost, use=use, capacity=capacity)

    def _give(self, cost: Any, use: Any, capacity: Any) -> None:
        costs = any_shape("cost", cost, 2)
        agents, jobs = labels_of(cost), labels_of(cost, "columns")
        if np.ndim(use) == 2:
            use = in_order("use", in_order("use", use, agents), jobs, "columns")
        uses = shaped("use", use, *costs.shape)
        room = shaped("capacity", in_order("capacity", capacity, agents), len(costs))
        self._set("gap_set_problem", *costs.shape, costs, uses, room)
        self._labels = agents, jobs

    def _result(self, outcome: Outcome) -> GapResult:
        return GapResult(outcome, *self._labels)
