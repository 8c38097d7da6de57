"""What a dispatcher can do to have an order served. `str()` of each is a clause in lower case."""

from dataclasses import dataclass
from typing import ClassVar

from solver.model.violations import Violation


@dataclass(frozen=True)
class Remedy:
    words: ClassVar[str]  # with fields in braces

    def __str__(self) -> str:
        return self.words.format_map(vars(self))


@dataclass(frozen=True)
class EaseRules(Remedy):
    """Ease every rule that one route with the order breaks. Easing only some would not allow that route."""

    vehicle: str
    violations: tuple[Violation, ...]

    def __str__(self) -> str:
        return " and ".join(dict.fromkeys(violation.remedy for violation in self.violations))


@dataclass(frozen=True)
class GiveSkills(Remedy):
    vehicle: str
    words = "give vehicle {vehicle} what it lacks"


@dataclass(frozen=True)
class AllowTrip(Remedy):
    vehicle: str
    words = "allow vehicle {vehicle} another trip"


@dataclass(frozen=True)
class Unlock(Remedy):
    vehicle: str
    words = "unlock vehicle {vehicle}"


@dataclass(frozen=True)
class MakeRoom(Remedy):
    vehicle: str
    locked: bool

    def __str__(self) -> str:
        if self.locked:
            return f"unlock vehicle {self.vehicle} and move other orders off it"
        return f"move other orders off vehicle {self.vehicle}"


@dataclass(frozen=True)
class MoveThere(Remedy):
    vehicle: str
    words = "move it there"


class SearchAgain(Remedy):
    words = "search again"


class RaisePriority(Remedy):
    words = "raise its priority"


class AddVehicle(Remedy):
    words = "add a vehicle"


class SplitOrder(Remedy):
    words = "split the order"
