"""How work on roads and addresses fails."""

from solver.model import InputError


class RoadError(InputError):
    """The road engine or the geocoder cannot answer. Its text says why, and what to do."""


class Stopped(RoadError):
    def __init__(self) -> None:
        super().__init__("Stopped before the road data was ready.")


class DamagedMap(Exception):
    """A map file cannot be decoded. Whoever knows its name turns this into a RoadError."""
