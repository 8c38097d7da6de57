"""Undo and redo, over any immutable state."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

State = TypeVar("State")
MOST_STEPS = 100


@dataclass(frozen=True)
class History(Generic[State]):
    """Each step is a state, after the words for what led to it."""

    steps: tuple[tuple[str, State], ...]
    at: int = 0

    @property
    def present(self) -> State:
        return self.steps[self.at][1]

    @property
    def to_undo(self) -> str | None:
        return self.steps[self.at][0] if self.at else None

    @property
    def to_redo(self) -> str | None:
        return self.steps[self.at + 1][0] if self.at + 1 < len(self.steps) else None

    def steps_back(self) -> Iterator[tuple[State, str, State]]:
        """Those that Undo can take back, the last first: the state before each, its words, and the state after."""
        for at in range(self.at, 0, -1):
            yield self.steps[at - 1][1], *self.steps[at]

    def after(self, words: str, state: State) -> "History[State]":
        """What was undone can no longer be redone."""
        steps = (*self.steps[: self.at + 1], (words, state))[-MOST_STEPS - 1 :]
        return History(steps, len(steps) - 1)

    def amended(self, state: State) -> "History[State]":
        """The last step led to this state instead."""
        steps = list(self.steps)
        steps[self.at] = steps[self.at][0], state
        return History(tuple(steps), self.at)

    def undone(self) -> "History[State]":
        return History(self.steps, max(0, self.at - 1))

    def redone(self) -> "History[State]":
        return History(self.steps, min(len(self.steps) - 1, self.at + 1))
