"""What stands under the Adjust page's title."""

from solver.model import Terms
from solver.model.clock import clock_label
from solver.planner.kept_in import kept_in
from ui.adjust.insights import news_for_drivers
from ui.shared.followed import followed_day
from ui.shared.text import counted, plain
from ui.shared.workspace import Workspace


def status_line(workspace: Workspace) -> str:
    """The last step and what gave way to it, any broken rules, news for drivers, the present time and the locks."""
    terms, history = workspace.terms, workspace.history
    last_step = history.to_undo if history.undone().present.plan else None
    first = f"{plain(last_step)}." if last_step else "Drag stops, lock routes, and record what happens."
    notes = "".join(f" :orange[{plain(note)}]" for note in workspace.last_notes[:3])
    faults = len(workspace.plan.faults) if workspace.plan else 0
    broken = f" :red[**The plan breaks {counted(faults, 'rule')}**]" if faults else ""
    # Word of a stop only moves the times after it, which is no reason to ring anyone.
    to_ring = terms.now_min and not followed_day(workspace) and _routes_differ(workspace)
    drivers = len(news_for_drivers(workspace)) if to_ring else 0
    news = f" :material/call: **Tell {counted(drivers, 'driver')}**" if drivers else ""
    below = " ·".join(filter(None, (broken, news))) + " (see below)." * bool(broken or news)
    # A second line would move every button, so the time is not said twice.
    now_label = clock_label(terms.now_min)
    now = f" :material/schedule: It is {now_label}." if terms.now_min and now_label not in (last_step or "") else ""
    return first + notes + below + now + _locks(terms)


def _locks(terms: Terms) -> str:
    idle = len(kept_in(terms))
    counts = {"locked": len(terms.locks) - idle, "kept in": idle}
    parts = [f"{counted(count, 'vehicle')} {state}" for state, count in counts.items() if count]
    return f" :material/lock: {', '.join(parts)}." if parts else ""


def _routes_differ(workspace: Workspace) -> bool:
    told, shown = (
        {route.vehicle: route.orders for route in plan.routes} if plan else {}
        for plan in (workspace.work.told_plan, workspace.plan)
    )
    return told != shown
