"""What a look-up says of one address."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from solver.model import Point

Status = Literal["found", "doubtful", "missing"]
FAR_KM = 150  # a match this far from the rest of the day is probably a namesake


class CandidatePlace(NamedTuple):
    label: str
    place: Point


class Answer(NamedTuple):
    """Of a geocoder."""

    label: str
    place: Point
    is_street: bool = False  # the service itself says that it found a street, and no house


@dataclass(frozen=True)
class Match:
    place: Point | None = None
    label: str = ""  # the address that was matched
    doubt: str = ""  # why the place may be wrong, or why there is none
    others: tuple[CandidatePlace, ...] = ()  # places elsewhere that fit as well

    @property
    def candidates(self) -> tuple[CandidatePlace, ...]:
        return (CandidatePlace(self.label, self.place), *self.others) if self.place else self.others

    @property
    def status(self) -> Status:
        if self.place is None:
            return "missing"
        return "doubtful" if self.doubt else "found"
