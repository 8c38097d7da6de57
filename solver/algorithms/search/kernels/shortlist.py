"""The cheapest places found for an order. On a detailed day their prices are estimates, which timetables confirm."""

from solver.algorithms.compiler.jit import inline, inner
from solver.algorithms.search.kernels.basics import chance, is_loaded
from solver.algorithms.search.kernels.editing import put_after, spare_reload, unlink
from solver.algorithms.search.kernels.layout import NO_STOP, ORDER, RELOAD, Legs
from solver.algorithms.search.kernels.records import Record
from solver.algorithms.search.kernels.timing import time_in_full


@inline
def note(state: Record, price: float, load_price: float, gaps: tuple[int, int], own_trip: bool, bound: float) -> float:
    """Put a place on the shortlist, unless it is overlooked. Returns what the next place must cost less than."""
    if chance(state) < state.params.blink:
        return bound
    places = state.shortlist
    places.size = min(places.size + 1, state.shortlist_room)
    index = places.size - 1
    while index > 0 and places.items[index - 1].price > price:
        places.items[index] = places.items[index - 1]
        index -= 1
    place = places.items[index]
    place.price, place.load_price, place.own_trip = price, load_price, own_trip
    place.before, place.second = gaps
    return places.items[places.size - 1].price if places.size == state.shortlist_room else bound


@inner
def link(state: Record, order: int, place: Record) -> int:
    """Put the order in this place, with those of its chain that go with it. Returns the last stop that is new."""
    put_after(state, place.before, order)
    last = order
    if place.second != NO_STOP:
        last = state.terms[order].receiver
        put_after(state, place.second, last)
    elif place.own_trip:
        while state.terms[last].receiver != NO_STOP:
            put_after(state, last, state.terms[last].receiver)
            last = state.terms[last].receiver
        before, reload = state.stops[place.before], spare_reload(state)
        reload_first = before.role == ORDER or is_loaded(before)
        put_after(state, place.before if reload_first else last, reload)
        last = last if reload_first else reload
    return last


@inline
def undo_link(state: Record, order: int, place: Record, last: int) -> None:
    if place.own_trip:
        after = state.stops[last].after
        while state.stops[place.before].after != after:
            here = state.stops[place.before].after
            state.moved_reloads.size -= state.stops[here].role == RELOAD
            unlink(state, here)
        return
    if last != order:
        unlink(state, last)
    unlink(state, order)


@inner
def confirm(state: Record, legs: Legs, order: int, bound: float) -> None:
    """Time the places in full, while an estimate still beats the best price found. Only the best stays listed."""
    places, figures, best = state.shortlist, state.figures, state.best_figures
    count, places.size = places.size, 0
    for index in range(count):
        place = places.items[index]
        if place.price >= bound:
            break
        vehicle = state.stops[place.before].vehicle
        last = link(state, order, place)
        time_in_full(state, legs, vehicle)
        undo_link(state, order, place, last)
        route = state.routes[vehicle]
        price = figures.cost - route.cost + state.params.minute_price * (figures.minutes - route.minutes)
        if not figures.broken and price + place.load_price < bound:
            bound = price + place.load_price
            places.size, places.items[0] = 1, place
            best.cost, best.minutes, best.span_min = figures.cost, figures.minutes, figures.span_min
            best.slowed_min, best.known = figures.slowed_min, True
