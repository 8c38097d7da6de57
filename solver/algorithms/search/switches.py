"""The parts of the default engine that can be switched on or off, to see what each gains."""

from dataclasses import dataclass, field


def _part(words: str, on: bool = True) -> bool:
    return field(default=on, metadata={"words": words})


@dataclass(frozen=True)
class Switches:
    """Each field's `words` follow "with" or "without"."""

    group: bool = _part("the elimination group")
    guidance: bool = _part("guidance by the best plan")
    cyclic: bool = _part("cyclic elimination")
    diversity: bool = _part("keeping plans apart by their edges")
    crossover: bool = _part("crossing routes")
