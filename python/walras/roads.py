"""Traffic assignment from arrays; see include/walras/traffic.h."""

import math
import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from walras.errors import InputError
from walras.guard import Communicator
from walras.handle import Outcome
from walras.linear import as_reals, in_order, labelled, labels_of
from walras.model import Model, Watcher
from walras.results import Vector
from walras.solution import Solution
from walras.tables import check_columns, column_names, id_list, numbered, shaped

ATTRIBUTES = "capacity", "free_flow_time", "alpha", "beta", "length", "toll", "preload"
SKIMS = "cost", "time", "distance", "toll"
CLASS_KEYS = {"pce", "toll_factor", "value_of_time", "distance_factor"}


def class_numbers(name: Hashable, keys: Mapping[str, float]) -> tuple[float, float, float]:
    """The pce and the two factors, as C takes them."""
    if not isinstance(keys, Mapping) or set(keys) - CLASS_KEYS:
        raise InputError(f"class {name!r}: found {keys!r}, expected a dict of {sorted(CLASS_KEYS)}")
    given = {key: float(shaped(key, value, 1)[0]) for key, value in keys.items()}
    if "value_of_time" in given:
        if "toll_factor" in given or not given["value_of_time"] > 0:
            raise InputError(f"class {name!r} takes a value_of_time above 0, or a toll_factor")
        given["toll_factor"] = 60 / given["value_of_time"]
    toll, distance = (given.get(key, math.nan) for key in ("toll_factor", "distance_factor"))
    return given.get("pce", 1.0), toll, distance


class TrafficResult(Solution):
    """The arrays go by link, and are pandas Series if the links were a DataFrame.

    `flows` are car equivalents. `costs` are what a trip pays or, with several classes, the `times`.
    `class_flows`, in vehicles, and `class_costs` are dicts by class, if the trips were.
    """

    def __init__(self, outcome: Outcome, labels: Any, classes: list[Hashable]) -> None:
        super().__init__(outcome)
        arrays = outcome.arrays
        self.flows = labelled(arrays.get("flow"), labels)
        self.costs = labelled(arrays.get("cost"), labels)
        self.times = labelled(arrays.get("time"), labels)
        self.queue_delays = labelled(arrays.get("queue_delay"), labels)
        self.marginal_tolls = labelled(arrays.get("marginal_toll"), labels)

        def by_class(name: str) -> dict[Hashable, Any]:
            rows = np.split(arrays[name], len(classes)) if classes and name in arrays else []
            return {key: labelled(row, labels) for key, row in zip(classes, rows, strict=False)}

        self.class_flows, self.class_costs = by_class("class_flow"), by_class("class_cost")

    def _rows(self) -> list[tuple[str, object]]:
        totals = "demand_loaded", "vehicle_time", "vehicle_distance"
        return super()._rows() + [(key, self.summary[key]) for key in totals if key in self.summary]


class TrafficModel(Model):
    """A road network that is assigned again and again, each time from the last one's routes.

    `links` is a table with from, to, capacity and free_flow_time, and optionally alpha, beta,
    length, toll and preload. `zones` lists node ids, in the order of the matrices' rows. `classes`
    gives a class its pce, value_of_time or toll_factor, and distance_factor. The options are those
    of `walras traffic`, with _ for -, and hold for every assignment.
    """

    def __init__(
        self,
        links: Any,
        zones: Iterable[Hashable],
        through_zones: bool = True,
        *,
        classes: Mapping[Hashable, Mapping[str, float]] | None = None,
        **options: object,
    ) -> None:
        super().__init__("traffic")
        check_columns("links", links, "from", "to", "capacity", "free_flow_time")
        self.zones = id_list("zones", zones)
        nodes: dict[Hashable, int] = {}
        zone_nodes = numbered(self.zones, nodes)
        if len(nodes) < len(self.zones):
            twice = self.zones[np.argmax(zone_nodes != np.arange(len(zone_nodes)))]
            raise InputError(f"zones has the id {twice!r} twice")
        tails = numbered(id_list("from", links["from"]), nodes)
        heads = numbered(id_list("to", links["to"], len(tails)), nodes)
        self._link_count, self._link_labels = len(tails), labels_of(links)
        network = len(nodes), len(tails), tails, heads, len(zone_nodes), zone_nodes
        self._set("traffic_set_network", *network)
        if tails.min() >= len(self.zones):
            raise InputError(f"no link leaves a zone; the zones' ids begin {self.zones[:3]}")
        self._set("traffic_set_node_ids", [str(node) for node in nodes])
        present = column_names("links", links)
        self.update(**{name: links[name] for name in ATTRIBUTES if name in present})

        self._known = {name: class_numbers(name, keys) for name, keys in (classes or {}).items()}
        self._classes: list[Hashable] = []
        self._choose_classes(list(self._known))
        self._zone_labels: Any = None
        self._own_options = self._last_options = {"through_zones": through_zones, **options}
        with self._busy:
            self._prepare(self._own_options, None)

    def update(self, **attributes: Any) -> None:
        """Replaces columns of the links, such as capacity or toll. The routes are kept."""
        for name, values in attributes.items():
            column = shaped(name, in_order(name, values, self._link_labels), self._link_count)
            self._set("traffic_set_links", name, column, key=name)

    def assign(
        self,
        trips: Any,
        *,
        warm: bool = True,
        ranks: int | None = None,
        comm: Communicator | None = None,
        progress: Watcher = None,
        **options: object,
    ) -> TrafficResult:
        """`trips` are vehicles, zones by zones, or a dict of such matrices by class.

        A DataFrame is matched to the zones by its labels. The options hold for this assignment.
        """
        by_class = isinstance(trips, Mapping)
        given = dict(trips) if by_class else {None: trips}
        strangers = [name for name in given if self._known and name not in self._known]
        if strangers or not given:
            expected = f"those of {list(self._known)}" if self._known else "at least one"
            raise InputError(f"found the classes {list(given)}, expected {expected}")
        matrices = {name: self._matrix(each) for name, each in given.items()}
        if set(given) != set(self._classes):
            self._choose_classes(list(given) if by_class else [])
        for index, name in enumerate(self._classes or [None]):
            self._set("traffic_set_trips", index, matrices[name], key=index)
        if not warm:
            self._set("traffic_set_flows", None, None)

        merged = self._own_options | options
        outcome = self._solve(merged, ranks, comm, progress)
        self._last_options = merged
        first = next(iter(given.values()))
        self._zone_labels = None if labels_of(first, "columns") is None else self._labels_for(first)
        self._keep_flows(outcome, elsewhere=ranks not in (None, 1))
        return TrafficResult(outcome, self._link_labels, self._classes)

    def skims(self, of: Hashable = None, *, only: Iterable[str] = SKIMS) -> dict[str, Any]:
        """Cost, time, distance and toll on the shortest paths, each zones by zones.

        They are measured at the last assignment's flows or, before any, on empty roads. They are
        DataFrames if its trips were. With several classes, name the one that they are `of`, or get
        them all under keys such as "truck_time".
        """
        wanted = [only] if isinstance(only, str) else list(only)
        if set(wanted) - set(SKIMS):
            raise InputError(f"found the skims {wanted}, expected some of {list(SKIMS)}")
        if of is None and len(self._classes) > 1:
            each = ((name, self.skims(name, only=wanted)) for name in self._classes)
            return {f"{name}_{key}": skim for name, own in each for key, skim in own.items()}
        if of is not None and of not in self._classes:
            raise InputError(f"found the class {of!r}, expected one of {self._classes}")
        found = {name: np.empty((len(self.zones), len(self.zones))) for name in wanted}
        with self._busy:
            self._prepare(self._last_options, self._comm)
            index = 0 if of is None else self._classes.index(of)
            self._handle.call("traffic_skim", index, *map(found.get, SKIMS))
        if self._zone_labels is None:
            return found
        frame = sys.modules["pandas"].DataFrame
        return {name: frame(skim, *self._zone_labels, copy=False) for name, skim in found.items()}

    def _labels_for(self, trips: Any) -> list[Any]:
        index = sys.modules["pandas"].Index
        return [index(self.zones, name=axis.name, tupleize_cols=False) for axis in trips.axes]

    def _matrix(self, trips: Any) -> Vector:
        if getattr(trips, "ndim", None) == 2 and labels_of(trips) is not None:
            rows, columns = self._labels_for(trips)
            trips = in_order("trips", in_order("trips", trips, rows), columns, "columns")
        dense = trips.toarray() if hasattr(trips, "toarray") else trips
        return shaped("trips", as_reals("trips", dense), len(self.zones), len(self.zones))

    def _choose_classes(self, names: list[Hashable]) -> None:
        for index in range(len(self._classes)):
            self._calls.pop(("traffic_set_class", index), None)
            self._calls.pop(("traffic_set_trips", index), None)
        self._set("traffic_set_class_count", len(names) or 1)
        for index, name in enumerate(names or [""]):
            numbers = self._known.get(name, class_numbers(name, {}))
            self._set("traffic_set_class", index, str(name), *numbers, key=index)
        self._classes = names

    def _keep_flows(self, outcome: Outcome, elsewhere: bool) -> None:
        """Ranks that are started for a solve keep no routes, so they begin from the last flows."""
        if "flow" in outcome.arrays:
            flows = np.maximum(outcome.arrays["flow"], 0), outcome.arrays.get("queue_delay")
            if elsewhere:
                self._set("traffic_set_flows", *flows)
            else:
                self._calls["traffic_set_flows", None] = "traffic_set_flows", flows
