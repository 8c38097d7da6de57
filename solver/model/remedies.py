"""What a dispatcher can do to have an order served. `str()` of each is a clause in lower case."""

from collections import Counter
from dataclasses import dataclass
from typing import ClassVar

from solver.model.violations import Violation


@dataclass(frozen=True)
class Remedy:
    code: ClassVar[str]  # files hold it and the names of the fields, so neither ever changes
    words: ClassVar[str]  # with fields in braces

    def __str__(self) -> str:
        return self.words.format_map(vars(self))


@dataclass(frozen=True)
class EaseRules(Remedy):
    """Ease every rule that one route with the order breaks. Easing only some would not allow that route."""

    vehicle: str
    violations: tuple[Violation, ...]
    code = "ease_rules"

    def __str__(self) -> str:
        clauses = Counter(violation.remedy for violation in self.violations)
        return " and ".join(
            clause.replace("that limit", "those limits") if count > 1 else clause for clause, count in clauses.items()
        )


@dataclass(frozen=True)
class GiveSkills(Remedy):
    vehicle: str
    code = "give_skills"
    words = "give vehicle {vehicle} what it lacks"


@dataclass(frozen=True)
class AllowTrip(Remedy):
    vehicle: str
    code = "allow_trip"
    words = "allow vehicle {vehicle} another trip"


@dataclass(frozen=True)
class Unlock(Remedy):
    vehicle: str
    code = "unlock"
    words = "unlock vehicle {vehicle}"


@dataclass(frozen=True)
class MakeRoom(Remedy):
    vehicle: str
    locked: bool
    code = "make_room"

    def __str__(self) -> str:
        if self.locked:
            return f"unlock vehicle {self.vehicle} and move other orders off it"
        return f"move other orders off vehicle {self.vehicle}"


@dataclass(frozen=True)
class MoveThere(Remedy):
    vehicle: str
    code = "move_there"
    words = "move it there"


@dataclass(frozen=True)
class TryAgain(Remedy):
    order: str
    code = "try_again"
    words = "have order {order} tried again"


class SearchAgain(Remedy):
    code = "search_again"
    words = "search again"


class RaisePriority(Remedy):
    code = "raise_priority"
    words = "raise its priority"


@dataclass(frozen=True)
class AddVehicle(Remedy):
    depot: str = ""
    unpin: bool = False
    code = "add_vehicle"

    def __str__(self) -> str:
        where = f" at depot {self.depot}" if self.depot else ""
        return f"{'clear the pin and ' * self.unpin}add a vehicle{where}"


class SplitOrder(Remedy):
    code = "split_order"
    words = "split the order"
