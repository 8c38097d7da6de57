"""The customers' links of a live day, as files."""

from solver.exports.customer_links import CustomerLink, links_csv, links_workbook
from solver.exports.outcomes import has_stopped
from solver.model import StopState
from solver.planner.live.links import link_url
from solver.planner.live.live_day import LiveDay
from solver.planner.live.watching import out_of_touch
from solver.store.published import PublishedStore


def customer_links_file(store: PublishedStore, live: LiveDay, base: str, *, workbook: bool = False) -> bytes:
    """As CSV, or as a workbook. `base` is the start of every link."""
    build = links_workbook if workbook else links_csv
    return build(customer_links(store, live, base), store.settings().country)


def customer_links(store: PublishedStore, live: LiveDay, base: str) -> list[CustomerLink]:
    """In the sequence of the orders' table."""
    urls = {link.subject: link_url(link, base) for link in store.links(live.day.id) if link.kind == "order"}
    standings = _standings(live)
    links = []
    for order in live.problem.day.orders:
        if order.id in urls:
            status = standings.get(order.id, "not planned")
            forecast = live.forecasts.get(order.id) if status == "planned" else None
            span = (forecast.from_min, forecast.until_min) if forecast else None
            links.append(CustomerLink(order, status, live.day.clock.date, span, urls[order.id]))
    return links


def _standings(live: LiveDay) -> dict[str, str]:
    """No time is promised for a stop whose time has passed with no word, or once the day is closed or over."""
    is_open = not live.day.is_over()
    standings = {}
    for schedule in live.plan.schedules:
        vehicle = schedule.vehicle.id
        goes_on = is_open and not has_stopped(live.problem, vehicle) and vehicle not in out_of_touch(live)
        for stop in schedule.deliveries:
            assert stop.order
            is_ahead = goes_on and stop.state is not StopState.ASSUMED
            unreported = "planned" if is_ahead else "not reported"
            standings[stop.order.id] = stop.state.value if stop.is_recorded else unreported
    return standings
