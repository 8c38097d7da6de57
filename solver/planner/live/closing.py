"""Closing a published day, and what the dispatcher should know before that."""

from typing import NamedTuple

from solver.exports.report.results import DayReport, Outcome
from solver.planner.live.live_day import LiveDay
from solver.store.published import PublishedStore


class OpenRoute(NamedTuple):
    """A vehicle with stops that nobody has reported. Its phone may still hold their taps."""

    vehicle: str
    driver: str
    orders: tuple[str, ...]
    tapped_min: float | None  # the time of its last tap
    seen_min: float | None  # when its phone was last in touch; negative if before the day


def close_day(store: PublishedStore, live: LiveDay) -> None:
    """Its clock stops. Taps that were waiting on a phone are still taken until the links expire."""
    store.close(live.day.id, live.now_min)


def reopen_day(store: PublishedStore, live: LiveDay) -> None:
    store.close(live.day.id, None)


def open_routes(store: PublishedStore, report: DayReport) -> list[OpenRoute]:
    seen = {link.subject: link.seen_at for link in store.links(report.day.id) if link.kind == "vehicle"}
    routes = []
    for vehicle in report.vehicles:
        if orders := tuple(each.id for each in vehicle.orders if each.outcome is Outcome.UNREPORTED):
            taps = [
                each.record for each in report.log if each.record.vehicle == vehicle.id and not each.record.by_office
            ]
            seen_at = max([seen.get(vehicle.id) or 0.0, *(tap.received_at for tap in taps)])
            seen_min = report.day.clock.minute_at(seen_at) if seen_at else None
            tapped_min = max((tap.time_min for tap in taps), default=None)
            routes.append(OpenRoute(vehicle.id, vehicle.driver, orders, tapped_min, seen_min))
    return routes
