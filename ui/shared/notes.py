"""What a page remembers in the workspace. Each page declares its own class of note, so the workspace knows no page."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


class PageNotes:
    """One note of each class. Notes are immutable: `put` a changed copy."""

    def __init__(self, notes: Iterable[object] = ()) -> None:
        self._by_class = {type(note): note for note in notes}

    def __iter__(self) -> Iterator[object]:
        return iter(list(self._by_class.values()))

    def get(self, kind: type[T]) -> T | None:
        note = self._by_class.get(kind)
        return note if isinstance(note, kind) else None

    def put(self, note: object) -> None:
        self._by_class[type(note)] = note

    def copy(self) -> "PageNotes":
        return PageNotes(self._by_class.values())
