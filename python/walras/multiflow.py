"""Multicommodity flow from arrays; see include/walras/flow.h."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from walras.array_model import ArrayModel
from walras.errors import InputError
from walras.handle import Outcome
from walras.linear import labelled, labels_of
from walras.solution import Solution
from walras.tables import check_columns, column_names, id_list, numbered, picked, shaped


class FlowResult(Solution):
    """`flows`, `costs` and `prices` go by link. `paths` is a table of each path's commodity, flow
    and links, which are given by their labels or positions. All are None without a solution."""

    def __init__(self, outcome: Outcome, link_labels: Any, commodity_labels: Any) -> None:
        super().__init__(outcome)
        arrays = outcome.arrays
        self.flows = labelled(arrays.get("flow"), link_labels)
        self.costs = labelled(arrays.get("cost"), link_labels)
        self.prices = labelled(arrays.get("price"), link_labels)
        self.paths: dict[str, NDArray[Any]] | None = None
        if "path_flow" in arrays:
            links = picked(link_labels, arrays["path_links"])
            commodity = picked(commodity_labels, arrays["path_commodity"])
            each = np.fromiter(np.split(links, arrays["first_link"][1:])[:-1], dtype=object)
            self.paths = {"commodity": commodity, "flow": arrays["path_flow"], "links": each}


class FlowModel(ArrayModel[FlowResult]):
    """`links` is a table with from, to, cost and optionally capacity, which may be infinite.
    `commodities` is one with from, to and volume."""

    def __init__(self, links: Any, commodities: Any, **options: object) -> None:
        super().__init__("flow", options, links=links, commodities=commodities)

    def _give(self, links: Any, commodities: Any) -> None:
        check_columns("links", links, "from", "to", "cost")
        check_columns("commodities", commodities, "from", "to", "volume")
        nodes: dict[Hashable, int] = {}
        tails = numbered(id_list("from", links["from"]), nodes)
        heads = numbered(id_list("to", links["to"], len(tails)), nodes)
        count = len(nodes)
        origins = numbered(id_list("from", commodities["from"]), nodes)
        destinations = numbered(id_list("to", commodities["to"], len(origins)), nodes)
        if len(nodes) > count:
            raise InputError(f"a commodity has the node {list(nodes)[count]!r}, but no link has")
        limited = "capacity" in column_names("links", links)
        capacity = shaped("capacity", links["capacity"], len(tails)) if limited else None
        cost = shaped("cost", links["cost"], len(tails))
        volume = shaped("volume", commodities["volume"], len(origins))
        self._set("flow_set_links", count, len(tails), tails, heads, cost, capacity)
        self._set("flow_set_commodities", len(origins), origins, destinations, volume)
        self._labels = labels_of(links), labels_of(commodities)

    def _result(self, outcome: Outcome) -> FlowResult:
        return FlowResult(outcome, *self._labels)
