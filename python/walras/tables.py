"""Takes tables and ids from the caller: pandas objects, dicts of arrays or structured arrays."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from walras.errors import InputError
from walras.linear import as_reals
from walras.results import Vector


def column_names(name: str, table: Any) -> list[Any]:
    fields = getattr(getattr(table, "dtype", None), "names", None)
    if fields is None and not hasattr(table, "keys"):
        raise InputError(f"{name} is no table: expected a DataFrame or a dict of arrays")
    return list(fields or table.keys())


def check_columns(name: str, table: Any, *needed: str) -> None:
    found = column_names(name, table)
    if missing := [each for each in needed if each not in found]:
        raise InputError(f"{name} has no column {missing[0]!r}; found {found}")


def shaped(name: str, values: Any, *shape: int) -> Vector:
    """Real numbers as C takes them. One number stands for a vector full of it."""
    array = as_reals(name, values)
    if array.ndim == 0 and len(shape) == 1:
        return np.full(shape, array)
    if array.shape != shape:
        raise InputError(f"{name} has the shape {array.shape}, expected {shape}")
    return np.ascontiguousarray(array)


def any_shape(name: str, values: Any, dimensions: int) -> Vector:
    array = as_reals(name, values)
    if array.ndim != dimensions:
        raise InputError(f"{name} has {array.ndim} dimensions, expected {dimensions}")
    return np.ascontiguousarray(array)


def whole(name: str, values: Vector) -> NDArray[np.intc]:
    wrong = np.flatnonzero(~((values == np.floor(values)) & (abs(values) < 2**31)))
    if len(wrong):
        raise InputError(f"{name}[{wrong[0]}]: found {values[wrong[0]]}, expected a whole number")
    return values.astype(np.intc)


def id_list(name: str, ids: Any, count: int | None = None) -> list[Hashable]:
    """Ids are any values that a dict takes as keys, but for missing ones."""
    try:
        listed: list[Hashable] = ids.tolist() if hasattr(ids, "tolist") else list(ids)
        missing = any(each is None or each != each for each in set(listed))
    except TypeError as error:
        raise InputError(f"{name} is no list of ids: {error}") from None
    if missing:
        raise InputError(f"{name} has a missing id")
    if count is not None and len(listed) != count:
        raise InputError(f"{name} has {len(listed)} ids, expected {count}")
    return listed


def numbered(ids: list[Hashable], numbers: dict[Hashable, int]) -> NDArray[np.intc]:
    """Each id's number. One that `numbers` lacks gets the next."""
    return np.array([numbers.setdefault(each, len(numbers)) for each in ids], dtype=np.intc)


def picked(labels: Any, positions: NDArray[Any] | None) -> Any:
    """The labels at these positions, or the positions if there are no labels."""
    return positions if labels is None or positions is None else labels.to_numpy()[positions]
