"""A model whose few inputs are replaced by name, and that is then solved again."""

from typing import Any, Generic, TypeVar

from walras.errors import InputError
from walras.guard import Communicator
from walras.handle import Outcome
from walras.model import Model, Watcher
from walras.solution import Solution

Found = TypeVar("Found", bound=Solution)


class ArrayModel(Model, Generic[Found]):
    """A subclass passes all its inputs to the library in `_give`, and reads it in `_result`."""

    def __init__(self, family: str, options: dict[str, object], **inputs: Any) -> None:
        super().__init__(family)
        self._give(**inputs)
        self._inputs, self._own_options = inputs, options

    def update(self, **changes: Any) -> None:
        """Replaces inputs, by their names in the constructor. After an error, the old ones hold."""
        if unknown := set(changes) - set(self._inputs):
            raise InputError(f"found {unknown.pop()}, expected one of {list(self._inputs)}")
        try:
            self._give(**(self._inputs | changes))
        except InputError:
            self._give(**self._inputs)
            raise
        self._inputs |= changes

    def solve(
        self,
        *,
        ranks: int | None = None,
        comm: Communicator | None = None,
        progress: Watcher = None,
        **options: object,
    ) -> Found:
        """Takes the command's options, with _ for -, on top of those given to the constructor."""
        return self._result(self._solve(self._own_options | options, ranks, comm, progress))

    def _give(self, *args: Any, **kwargs: Any) -> None:
        raise NotImplementedError

    def _result(self, outcome: Outcome) -> Found:
        raise NotImplementedError
