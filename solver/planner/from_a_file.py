"""A plan of a plans file as the drivers have it, and the same plan on today's tables."""

from dataclasses import replace

from solver.dispatch.edits import without
from solver.dispatch.past import day_with
from solver.files.past_records import TEXT_FIELDS
from solver.files.plan_records import PlanRecord
from solver.files.plans_file import PlansFile
from solver.model import Day, Fault, InputError, Plan, Problem, Unserved, schedule_route
from solver.model.plan import assemble_plan
from solver.planner.catching_up import TravelFor


def plan_as_given(file: PlansFile, record: PlanRecord, today: Day, travel_for: TravelFor) -> tuple[Problem, Plan]:
    """On the day that it was made for, with the departures and breaks that the file states.

    A file of an earlier release does not hold that day. It is timed on today's, less the orders that are gone.
    """
    stated = [order for route in record.routes for order in route.orders]
    other_map = file.day is not None and file.day.geographic != today.geographic
    if other_map or (stated and not any(order in today.order_by_id for order in stated)):
        raise InputError(Fault("None of its orders is among today's. Is it the plan of another day?", file.source))
    given = replace(_with_words_of(today, file.day) if file.day else today, rush_hours=file.rush_hours)
    day = day_with(given, file.pasts)
    problem = Problem.under(replace(file.terms, locks=()), day, travel_for(day), file.pasts)
    schedules = []
    for route in record.routes:
        if route.vehicle in day.vehicle_by_id:
            route = without(route, (order for order in route.orders if order not in day.order_by_id))
            past = problem.past_of.get(route.vehicle)
            if past is None or past.depart_min is None:
                depart = record.departures.get(route.vehicle, route.left_at_min)
                route = replace(route, left_at_min=depart, fixed_breaks_min=record.breaks[route.vehicle])
            schedules.append(schedule_route(problem, route))
    unserved = tuple(Unserved.of(order, reason) for order, reason in record.reasons.items())
    used = assemble_plan(problem, schedules, dict.fromkeys(day.order_by_id, ""))
    return problem, Plan(used.schedules, unserved, problem.time_measure)


def _with_words_of(today: Day, earlier: Day) -> Day:
    """The file keeps no names or addresses."""
    orders = tuple(
        replace(order, **{name: getattr(row, name) for name in TEXT_FIELDS})
        if (row := today.order_by_id.get(order.id))
        else order
        for order in earlier.orders
    )
    depots = {(depot.id, depot.place): depot for depot in today.depots}
    return replace(earlier, orders=orders, depots=tuple(depots.get((d.id, d.place), d) for d in earlier.depots))
