"""Who can enter a study: the five algorithms, and their variants, with a part switched or read another way."""

from dataclasses import dataclass, fields, replace
from itertools import cycle

from solver.algorithms.evolution.parts import Parts
from solver.algorithms.search.switches import Switches
from solver.algorithms.settings import Algorithm

_SWITCH_COLOURS = ("#88ccee", "#44aa99", "#117733", "#ddcc77", "#cc6677", "#661100", "#6699cc", "#888888")


@dataclass(frozen=True)
class Contender:
    label: str
    colour: str  # from Okabe and Ito's and Paul Tol's schemes for colour-blind readers
    algorithm: Algorithm = "egnsga2"
    parts: Parts | None = None  # for a variant of EGNSGA-II
    switches: Switches | None = None  # for a variant of the hybrid
    part: str = ""  # what an ablation's variant switches, in words
    adds_part: bool = False  # the part is off by default, so the variant is the one that has it


def hybrid_variants(usual: Switches) -> dict[str, Contender]:
    """One for each switch, turned the other way."""
    variants = {}
    for switch, colour in zip(fields(usual), cycle(_SWITCH_COLOURS)):
        on, words = getattr(usual, switch.name), switch.metadata["words"]
        name = f"hybrid-{'no' if on else 'with'}-{switch.name.replace('_', '-')}"
        label = f"Hybrid {'without' if on else 'with'} {words}"
        turned = replace(usual, **{switch.name: not on})
        variants[name] = Contender(label, colour, "hybrid", switches=turned, part=words, adds_part=not on)
    return variants


def _without(part: str, colour: str, parts: Parts) -> Contender:
    return Contender(f"Without {part}", colour, parts=parts, part=part)


ARTICLES_OWN = "egnsga2"
CONTENDERS = {
    "egnsga2": Contender("EGNSGA-II", "#0072b2"),
    "nsga2": Contender("NSGA-II", "#e69f00", "nsga2"),
    "nsga3": Contender("NSGA-III", "#009e73", "nsga3"),
    "mopso": Contender("MOPSO", "#cc79a7", "mopso"),
    "hybrid": Contender("Hybrid", "#332288", "hybrid"),
    "no-group": _without("the elimination group", "#56b4e9", Parts(group=False)),
    "no-guidance": _without("best-guided mutation", "#999933", Parts(guidance=None)),
    "no-cyclic": _without("cyclic elimination", "#882255", Parts(cyclic=False)),
    "no-parts": Contender(
        "Without all three", "#555555", parts=Parts(group=False, guidance=None, cyclic=False), part="all three together"
    ),
    "printed": Contender("Equation 10 as printed", "#aa4499", parts=Parts(guidance="printed")),
    "printed-on-all": Contender(
        "Equation 10 as printed, on every child", "#d55e00", parts=Parts(guidance="printed", guided_share=1.0)
    ),
    **hybrid_variants(Switches()),
}
ARTICLES_FOUR = ("egnsga2", "nsga2", "nsga3", "mopso")
READINGS = ("printed", "printed-on-all")


def ablation_of(algorithm: str) -> tuple[str, ...]:
    """The variants that show what each of its parts adds."""
    return tuple(name for name, each in CONTENDERS.items() if each.part and each.algorithm == algorithm)


def is_variant(name: str) -> bool:
    return CONTENDERS[name].algorithm != name


def is_hybrid(name: str) -> bool:
    """The default engine, or a variant of it."""
    return name in CONTENDERS and CONTENDERS[name].algorithm == "hybrid"
