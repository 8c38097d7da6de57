"""The lists of goods on a driver's sheet: what to load for a trip, or what is aboard once it is loaded."""

from typing import NamedTuple

from solver.exports.itinerary import Trip, Visit, trips_of
from solver.model import Day, Order, Past, Problem, Schedule, StopState
from solver.model.loads import Load, load_of, taken_on


class Parcel(NamedTuple):
    order: str
    name: str
    load: Load
    visit: Visit | None = None  # None if the vehicle does not deliver it
    remark: str = ""


class GoodsList(NamedTuple):
    trip: Trip
    parcels: list[Parcel]


def goods_lists(problem: Problem, schedule: Schedule) -> list[GoodsList]:
    """Nothing for a trip that is over, or for one that has neither stops nor goods."""
    past, lists = problem.past_of.get(schedule.vehicle.id), []
    for trip in trips_of(problem, schedule):
        if past and trip.is_loaded:
            if not trip.is_over and (parcels := _aboard(problem.day, past, trip)):
                lists.append(GoodsList(trip, parcels))
        elif trip.visits:
            lists.append(GoodsList(trip, _to_load(problem.day, trip)))
    return lists


def is_on_loading_list(day: Day, order: Order) -> bool:
    """Not goods that are collected on the way, or a stop that only collects."""
    only_collects = order.stands_at or (any(taken_on(day, order)) and not any(load_of(order)))
    return not order.collect_at and not only_collects


def _to_load(day: Day, trip: Trip) -> list[Parcel]:
    """Last stop first."""
    visits = (visit for visit in reversed(trip.visits) if is_on_loading_list(day, visit.order))
    return [Parcel(visit.order.id, visit.order.name, load_of(visit.order), visit) for visit in visits]


def _aboard(day: Day, past: Past, trip: Trip) -> list[Parcel]:
    """Next stop first, and then the goods that the vehicle does not deliver."""
    visits = {visit.order.id: visit for visit in trip.visits}
    served = {order for order, visit in visits.items() if visit.is_over and visit.stop.state is not StopState.FAILED}
    parcels = []
    for goods in past.goods:
        if goods.trip != trip.number - 1 or goods.order in served or (goods.source and goods.source not in served):
            continue
        visit, order = visits.get(goods.order), day.order_by_id.get(goods.order)
        parcel = Parcel(goods.order, order.name if order else "", goods.load)
        if visit and not visit.is_over:
            parcels.append(parcel._replace(visit=visit))
        elif visit:
            parcels.append(parcel._replace(remark="failed"))
        elif goods.order in past.stranded:
            parcels.append(parcel._replace(remark="to be collected"))
        else:
            parcels.append(parcel._replace(remark="do not deliver" if order else "cancelled"))
    return sorted(parcels, key=lambda parcel: (not parcel.visit, parcel.visit.number if parcel.visit else 0))
