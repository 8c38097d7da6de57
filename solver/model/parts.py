"""An order that is split into parts. It is delivered whole or not at all."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver.model.order import Order

PART_OF = "part_of"  # the extra column in which each part names the order that it came from


class Whole(NamedTuple):
    name: str  # the id that the order had
    orders: tuple[str, ...]  # its parts and whatever `collect_at` ties to them, in the sequence of the table


def split_from(order: Order) -> str:
    """Blank unless it is a part."""
    return order.extra.get(PART_OF, "").strip()


def find_wholes(orders: Sequence[Order], chain_of: Callable[[str], tuple[str, ...]]) -> dict[str, Whole]:
    """By the id of each order that is in one. Two split orders that a chain ties together make one whole."""
    parts: dict[str, list[str]] = defaultdict(list)
    for order in orders:
        if name := split_from(order):
            parts[name].append(order.id)
    siblings = {part: ids for ids in parts.values() for part in ids}
    row = {order.id: number for number, order in enumerate(orders)} if parts else {}
    wholes: dict[str, Whole] = {}
    for name, ids in parts.items():
        if len(ids) > 1 and ids[0] not in wholes:
            found, queue = set(ids), list(ids)
            while queue:
                member = queue.pop()
                new = {*chain_of(member), *siblings.get(member, ())} - found
                found |= new
                queue += new
            wholes |= dict.fromkeys(found, Whole(name, tuple(sorted(found, key=row.__getitem__))))
    return wholes
