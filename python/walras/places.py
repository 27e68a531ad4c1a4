"""Tours and medians from arrays; see include/walras/tour.h and pmedian.h."""

from typing import Any

import numpy as np

from walras.array_model import ArrayModel, Found
from walras.errors import InputError
from walras.handle import Outcome
from walras.linear import in_order, labelled, labels_of
from walras.solution import Solution
from walras.tables import any_shape, check_columns, picked, shaped


class PlacesModel(ArrayModel[Found]):
    def _give_places(self, points: Any, distances: Any) -> int:
        """Returns their number."""
        if (points is None) == (distances is None):
            raise InputError("give either points or distances")
        self._labels = labels_of(distances if points is None else points)
        # Each kind replaces the other, so ranks must repeat only the last.
        for kind in "points", "distances":
            self._calls.pop((f"{self._family}_set_{kind}", None), None)
        if points is None:
            count = len(any_shape("distances", distances, 2))
            table = in_order("distances", distances, self._labels, "columns")
            table = shaped("distances", table, count, count)
            self._set(f"{self._family}_set_distances", count, table)
            return count
        if hasattr(points, "keys"):
            check_columns("points", points, "x", "y")
            x = any_shape("x", points["x"], 1)
            y = shaped("y", points["y"], len(x))
        else:
            count = len(any_shape("points", points, 2))
            x, y = map(np.ascontiguousarray, shaped("points", points, count, 2).T)
        self._set(f"{self._family}_set_points", len(x), x, y)
        return len(x)


class TourResult(Solution):
    """`order` lists the places along the tour, as labels or positions. `prices` go by place."""

    def __init__(self, outcome: Outcome, labels: Any) -> None:
        super().__init__(outcome)
        self.order = picked(labels, outcome.arrays.get("order"))
        self.prices = labelled(outcome.arrays.get("price"), labels)


class TourModel(PlacesModel[TourResult]):
    """`points` is a table with x and y, or has two columns. Or give symmetric `distances`."""

    def __init__(self, points: Any = None, *, distances: Any = None, **options: object) -> None:
        super().__init__("tour", options, points=points, distances=distances)

    def _give(self, points: Any, distances: Any) -> None:
        self._give_places(points, distances)

    def _result(self, outcome: Outcome) -> TourResult:
        return TourResult(outcome, self._labels)


class PMedianResult(Solution):
    """`medians` are the open sites, as labels or positions. By place: the one that it is
    `served_by`, the `distances` to that, and the `prices`."""

    def __init__(self, outcome: Outcome, labels: Any) -> None:
        super().__init__(outcome)
        self.medians = picked(labels, outcome.arrays.get("medians"))
        self.served_by = labelled(picked(labels, outcome.arrays.get("median")), labels)
        self.distances = labelled(outcome.arrays.get("distance"), labels)
        self.prices = labelled(outcome.arrays.get("price"), labels)


class PMedianModel(PlacesModel[PMedianResult]):
    """Takes places as a TourModel does, and the option `p`. `weights` go by place; by default they
    are the points' column weight, or 1."""

    def __init__(
        self, points: Any = None, *, distances: Any = None, weights: Any = None, **options: object
    ) -> None:
        super().__init__("pmedian", options, points=points, distances=distances, weights=weights)

    def _give(self, points: Any, distances: Any, weights: Any) -> None:
        count = self._give_places(points, distances)
        if weights is None:
            weights = points.get("weight", 1) if hasattr(points, "get") else 1
        weights = shaped("weights", in_order("weights", weights, self._labels), count)
        self._set("pmedian_set_weights", count, weights)

    def _result(self, outcome: Outcome) -> PMedianResult:
        return PMedianResult(outcome, self._labels)
