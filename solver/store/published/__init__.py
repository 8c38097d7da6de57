"""What drivers and customers have been given, and what drivers send back.

It has a file of its own. So a tap never counts as a change to a saved day, and the drivers' server never opens those.
"""

from solver.store.published.clock import DayClock
from solver.store.published.rows import (
    Link,
    LinkKind,
    NewTap,
    PhoneSettings,
    PlannedRoute,
    Proof,
    ProofKind,
    Publication,
    PublishedDay,
    Record,
    Tally,
)
from solver.store.published.store import PublishedStore

__all__ = [
    "DayClock",
    "Link",
    "LinkKind",
    "NewTap",
    "PhoneSettings",
    "PlannedRoute",
    "Proof",
    "ProofKind",
    "Publication",
    "PublishedDay",
    "PublishedStore",
    "Record",
    "Tally",
]
