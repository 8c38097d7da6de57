"""What the page says of a drop before it is made, and the step that makes it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from solver.dispatch import Position
from solver.dispatch.drops import Drop, price_drop
from solver.dispatch.locks import broken_locks
from solver.model import InputError, Plan, Problem
from solver.model.wording import some_of
from solver.planner import editing
from solver.planner.comparing import lateness_change
from ui.adjust.choice import choose_orders
from ui.adjust.words import MINUTES_OF
from ui.shared.steps import refuse, step
from ui.shared.text import counted, retold, signed, signed_money
from ui.shared.workspace import Workspace

_MOST_FAULTS = 3


class Target(NamedTuple):
    orders: list[str]
    vehicle: str | None  # None for the tray
    gap: Position | None = None  # None for the vehicle's best place

    @classmethod
    def sent(cls, message: Mapping[str, Any]) -> "Target":
        gap = message.get("gap")
        position = Position(int(gap[0]), int(gap[1]), bool(gap[2])) if gap else None
        return cls([str(order) for order in message["orders"]], message.get("vehicle"), position)


def answer_for(workspace: Workspace, target: Target) -> dict[str, Any]:
    """The lines of the card beside the pointer, as plain text."""
    try:
        _, plan, drop = _priced(workspace, target)
    except InputError as error:
        return {"hint": "It cannot go here.", "faults": [str(error)]}
    if drop is None:
        return {"hint": "No change."}
    place = drop.place
    hint = f"To {place.vehicle} {place.where}".strip() + "." if place.vehicle else "Leave unserved."
    if tied := [order for order in drop.orders if order not in target.orders]:
        hint += f" With {'order' if len(tied) == 1 else 'orders'} {some_of(tied)}."
    if drop.held:
        hint += f" Without {counted(len(drop.held), 'locked stop')}."
    more = len(place.faults) - _MOST_FAULTS
    return {
        "hint": hint,
        "price": f"{signed_money(place.cost)} · {signed(place.minutes, ',.0f')} min",
        "measure": f"to the cost and to {MINUTES_OF[plan.time_measure]}",
        "late": lateness_change(place.late_min),
        "faults": [*map(retold, place.faults[:_MOST_FAULTS]), *[f"It breaks {more:,} more."] * (more > 0)],
    }


def make_drop(workspace: Workspace, target: Target) -> None:
    """One step of Undo; none if nothing changes."""
    try:
        problem, plan, drop = _priced(workspace, target)
    except InputError as error:
        refuse(str(error))
        return
    if drop is None:
        return
    orders = f"{'order' if len(drop.orders) == 1 else 'orders'} {some_of(drop.orders, 3)}"
    words = f"Moved {orders} to {target.vehicle}" if target.vehicle else f"Took {orders} off"
    step(workspace, editing.take_plan, words, drop.made(problem, plan))
    choose_orders(target.orders if len(target.orders) == 1 else ())


def _priced(workspace: Workspace, target: Target) -> tuple[Problem, Plan, Drop | None]:
    problem, plan = editing.shown(workspace.work)
    if broken_locks(plan, problem.locks):
        raise InputError("This plan does not keep the locks yet. Fit them in or unlock them first.")
    return problem, plan, price_drop(problem, plan, *target)
