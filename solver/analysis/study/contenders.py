"""Who can enter a study: the five algorithms, and EGNSGA-II with a part switched off or read another way."""

from dataclasses import dataclass

from solver.algorithms.evolution.parts import Parts
from solver.algorithms.settings import Algorithm


@dataclass(frozen=True)
class Contender:
    label: str
    colour: str  # from Okabe and Ito's and Paul Tol's schemes for colour-blind readers
    algorithm: Algorithm = "egnsga2"
    parts: Parts | None = None  # only for a variant


ARTICLES_OWN = "egnsga2"
CONTENDERS = {
    "egnsga2": Contender("EGNSGA-II", "#0072b2"),
    "nsga2": Contender("NSGA-II", "#e69f00", "nsga2"),
    "nsga3": Contender("NSGA-III", "#009e73", "nsga3"),
    "mopso": Contender("MOPSO", "#cc79a7", "mopso"),
    "hybrid": Contender("Hybrid", "#332288", "hybrid"),
    "no-group": Contender("Without the elimination group", "#56b4e9", parts=Parts(group=False)),
    "no-guidance": Contender("Without best-guided mutation", "#999933", parts=Parts(guidance=None)),
    "no-cyclic": Contender("Without cyclic elimination", "#882255", parts=Parts(cyclic=False)),
    "no-parts": Contender("Without all three", "#555555", parts=Parts(group=False, guidance=None, cyclic=False)),
    "printed": Contender("Equation 10 as printed", "#aa4499", parts=Parts(guidance="printed")),
    "printed-on-all": Contender(
        "Equation 10 as printed, on every child", "#d55e00", parts=Parts(guidance="printed", guided_share=1.0)
    ),
}
ARTICLES_FOUR = ("egnsga2", "nsga2", "nsga3", "mopso")
WITHOUT_ONE_PART = {
    "no-group": "the elimination group",
    "no-guidance": "best-guided mutation",
    "no-cyclic": "cyclic elimination",
}
ABLATION = (*WITHOUT_ONE_PART, "no-parts")
READINGS = ("printed", "printed-on-all")


def is_variant(name: str) -> bool:
    return CONTENDERS[name].parts is not None
