"""The customers' links of a live day, as files."""

from solver.exports.customer_links import CustomerLink, links_csv, links_workbook
from solver.planner.live.links import link_url
from solver.planner.live.live_day import LiveDay
from solver.planner.live.watching import still_coming
from solver.store.published import PublishedStore


def customer_links_file(store: PublishedStore, live: LiveDay, base: str, *, workbook: bool = False) -> bytes:
    """As CSV, or as a workbook. `base` is the start of every link."""
    build = links_workbook if workbook else links_csv
    return build(customer_links(store, live, base), store.settings().country)


def customer_links(store: PublishedStore, live: LiveDay, base: str) -> list[CustomerLink]:
    """In the sequence of the orders' table."""
    urls = {link.subject: link_url(link, base) for link in store.links(live.day.id) if link.kind == "order"}
    stops = {stop.order.id: stop for each in live.plan.schedules for stop in each.deliveries if stop.order}
    coming = {} if live.day.is_over() else still_coming(live)
    links = []
    for order in (order for order in live.problem.day.orders if order.id in urls):
        span = None
        if order.id in coming:
            status, span = "planned", (live.forecasts[order.id].from_min, live.forecasts[order.id].until_min)
        elif stop := stops.get(order.id):
            status = stop.state.value if stop.is_recorded else "not reported"
        else:
            status = "not planned"
        links.append(CustomerLink(order, status, live.day.clock.date, span, urls[order.id]))
    return links
