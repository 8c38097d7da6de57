"""The past of a vehicle that has events. Drivers forget to report, so an event implies those that must precede it."""

import math
from collections.abc import Iterable
from dataclasses import replace

from solver.dispatch.past.as_planned import collected_goods, depot_goods, waiting_at_home
from solver.dispatch.past.rests import breaks_in
from solver.model import Event, EventKind, Order, Past, Problem, Schedule, Stop, StopKind, StopState
from solver.model.calls import start_at
from solver.model.day import Site
from solver.model.loads import NO_LOAD, Load, less, pickup_of, total
from solver.model.past import Goods, has_pickups
from solver.model.stop import DEPOT_WORK
from solver.model.travel import drive_leg

_STATE_AFTER = {EventKind.DONE: StopState.DONE, EventKind.FAILED: StopState.FAILED}


def past_from_events(problem: Problem, told: Schedule, events: Iterable[Event], now_min: float) -> Past | None:
    """`told` is the route that the driver has, which says what is loaded. None for a vehicle still at its depot."""
    fold = _Fold(problem, told)
    for event in events:
        fold.take(event)
    return fold.past(now_min)


class _Fold:
    def __init__(self, problem: Problem, told: Schedule) -> None:
        self._problem, self._day, self._told, self._vehicle = problem, problem.day, told, told.vehicle
        # An earlier past knows the places, orders and loads as they were, whatever the tables have said since.
        start = self._day.depot_at(self._day.start_node(self._vehicle))
        self._before = problem.past_of.get(self._vehicle.id) or self._at_home() or Past(self._vehicle, start)
        self._depot = self._day.depot_at(self._day.reload_node(self._vehicle))
        self._depart_min: float | None = None
        self._stops: list[Stop] = []
        self._sites: list[Site] = []
        self._goods: list[Goods] = []
        self._breaks_min: list[float] = []
        self._trip = 0
        self._start_load: Load = NO_LOAD
        self._stopped_min: float | None = None
        self._ended = False
        # Whether it loads at its depot first is settled once it has left, whatever its row has said since.
        before = self._before
        called = before.to_load or any(stop.kind is StopKind.LOAD for stop in before.stops)
        self._to_load = (
            called if before.depart_min is not None or before.goods else self._day.loads_first(self._vehicle)
        )

    def take(self, event: Event) -> None:
        """What a stopped vehicle still reports has happened, but only `resumed` gives it work again."""
        kind, minute = event.kind, event.time_min
        if kind is EventKind.RETRY:
            return
        if kind is EventKind.RESUMED:
            self._end_breakdown(minute)
            self._stopped_min = None
        elif kind is EventKind.LEFT:
            self._leave(minute)
        elif kind is EventKind.BACK:
            self._come_back(minute)
        elif kind is EventKind.STOPPED:
            self._stop(minute, event.note)
        elif kind is EventKind.BREAK:
            self._rest(minute)
        elif order := self._order(event.order):
            self._call(order, event)

    def past(self, now_min: float) -> Past | None:
        stopped, before = self._stopped_min is not None, self._before
        if self._depart_min is None:
            if (before.start.id == self._depot.id or self._to_load) and not stopped:
                return None
            waiting = before if before.depart_min is None else self._at_home()
            past = waiting or Past(before.vehicle, before.start)
        else:
            if self._is_at_an_order() and stopped:
                self._reach(self._site, StopKind.BREAKDOWN, self._clock)
            elif self._is_at_an_order():
                self._stops[-1] = self._stops[-1]._replace(leave_min=max(self._stops[-1].leave_min, now_min))
            until = self._clock if stopped or self._ended else math.inf
            reported = [begins for begins in self._breaks_min if begins < until]
            stops, breaks = breaks_in(self._vehicle, self._depart_min, self._stops, reported)
            past = Past(
                self._vehicle,
                before.start,
                self._depart_min,
                self._start_load,
                stops=stops,
                sites=tuple(self._sites),
                breaks=breaks,
                goods=tuple(self._goods),
                empty_start=before.empty_start,
                to_load=self._to_load,
            )
        return replace(past, recorded=True, stopped=stopped, ended=stopped or self._ended)

    def _at_home(self) -> Past | None:
        return waiting_at_home(self._day, self._vehicle, self._told.route.trips)

    def _leave(self, minute: float) -> None:
        if self._depart_min is None or not (self._stops or self._to_load):
            self._depart_min, self._breaks_min = minute, []
            self._start_load = self._start_load if self._goods or self._to_load else self._load_trip()
        elif self._stops and self._stops[-1].kind in (StopKind.RELOAD, StopKind.LOAD):
            self._stops[-1] = self._stops[-1]._replace(leave_min=minute)
        else:
            if not self._is_back() or self._sites[-1].id != self._depot.id:
                self._reach(self._depot, StopKind.END, min(minute, self._earliest_at(self._depot)))
            kind = StopKind.LOAD if self._to_load else StopKind.RELOAD
            self._trip, self._ended, self._to_load = self._trip + (not self._to_load), False, False
            leave_min = max(minute, self._stops[-1].arrive_min)
            self._stops[-1] = self._stops[-1]._replace(kind=kind, leave_min=leave_min, load=self._load_trip())

    def _load_trip(self) -> Load:
        """What the driver was told to load, with any goods that came back on an earlier trip."""
        before, trip = self._before, self._trip
        if before.depart_min is not None and not before.to_load and trip < len(before.trips):
            goods = [each for each in before.goods if each.trip == trip and not each.source]
        else:
            called = {stop.order.id for stop in self._stops if stop.order}
            orders = (order for each in self._told.route.trips[: trip + 1] for order in each if order not in called)
            goods = depot_goods(self._day, orders, trip)
        self._goods += goods
        return total(each.load for each in goods)

    def _come_back(self, minute: float) -> None:
        if self._depart_min is None:
            return
        if self._is_back() and self._must_unload() and self._sites[-1].id == self._depot.id:
            stop = self._stops[-1]
            unloaded = min(stop.arrive_min + self._vehicle.reload_min, minute)
            self._stops[-1] = stop._replace(kind=StopKind.UNLOAD, leave_min=unloaded, load=NO_LOAD)
        elif self._is_back():
            del self._stops[-1], self._sites[-1]
        site = self._where_back(minute)
        self._ended = site is None or site.id != self._depot.id
        if site:
            self._reach(site, StopKind.END, minute)
        else:
            self._give_up(minute)

    def _where_back(self, minute: float) -> Site | None:
        """Its depot if it has goods to load or unload, or else its end. None if its route ends at its last stop."""
        for stop, site in zip(self._before.stops, self._before.sites, strict=True):
            if stop.kind in (StopKind.END, *DEPOT_WORK) and stop.is_over and stop.arrive_min == minute:
                return site
        if self._must_unload() or any(self._told.route.trips[self._trip + (not self._to_load) :]):
            return self._depot
        end = self._day.end_node(self._vehicle)
        return None if end is None else self._day.depot_at(end)

    def _must_unload(self) -> bool:
        return self._day.unloads_last(self._vehicle) and has_pickups(self._stops)

    def _stop(self, minute: float, note: str) -> None:
        if self._stopped_min is None and self._depart_min is not None and not self._is_back():
            self._reach(self._site, StopKind.BREAKDOWN, minute, note)
        self._stopped_min = minute

    def _rest(self, minute: float) -> None:
        """At a stop that it has not finished, the work comes after the break."""
        if self._depart_min is None or not self._vehicle.break_min:
            return
        self._breaks_min.append(minute)
        if self._is_at_an_order():
            stop = self._stops[-1]
            start = max(stop.start_min, minute + self._vehicle.break_min)
            self._stops[-1] = stop.at(stop.arrive_min, start, start + stop.leave_min - stop.start_min)

    def _end_breakdown(self, minute: float) -> None:
        if self._stops and self._stops[-1].kind is StopKind.BREAKDOWN:
            self._stops[-1] = self._stops[-1]._replace(leave_min=max(minute, self._stops[-1].arrive_min))

    def _call(self, order: Order, event: Event) -> None:
        minute, here = event.time_min, self._is_at_an_order() and self._sites[-1].id == order.id
        if here and event.kind is EventKind.ARRIVED:
            del self._stops[-1], self._sites[-1]
        if event.kind is EventKind.ARRIVED or not here:
            self._arrive(order, event)
        stop = self._stops[-1]
        work_min = order.service_min + stop.setup_min
        rests = (begins + self._vehicle.break_min for begins in self._breaks_min if begins >= stop.arrive_min)
        start, rested = start_at(order, stop.arrive_min), max(rests, default=stop.arrive_min)
        if event.kind is EventKind.ARRIVED:
            start = max(start, rested)
            state, leave = StopState.ARRIVED, start + work_min
        else:
            state, leave = _STATE_AFTER[event.kind], max(minute, stop.arrive_min)
            start = max(min(rested, leave), min(start, leave - work_min))
        load = self._load_after(order, failed=state is StopState.FAILED)
        stop = stop._replace(setup_min=min(stop.setup_min, leave - start), load=load, state=state, note=event.note)
        self._stops[-1] = stop.at(stop.arrive_min, start, leave)

    def _arrive(self, order: Order, event: Event) -> None:
        same_door = isinstance(self._site, Order) and self._site.place == order.place and bool(self._stops[-1].order)
        setup_min = 0.0 if same_door else order.setup_min
        arrive = event.time_min - (0.0 if event.kind is EventKind.ARRIVED else order.service_min + setup_min)
        if self._depart_min is None:
            way_min = self._leg(self._site, order)[1]
            if self._to_load:
                way_min = (
                    self._leg(self._site, self._depot)[1] + self._vehicle.reload_min + self._leg(self._depot, order)[1]
                )
            self._leave(max(0.0, arrive - way_min))
        if self._to_load or self._is_back() or self._needs_reload(order):
            self._leave(max(self._clock, arrive - self._leg(self._depot, order)[1]))
        if event.kind is EventKind.FAILED:  # it may have given up at once
            arrive = min(event.time_min, max(arrive, self._earliest_at(order)))
        self._reach(order, StopKind.ORDER, arrive)
        self._stops[-1] = self._stops[-1]._replace(order=order, setup_min=setup_min)

    def _needs_reload(self, order: Order) -> bool:
        """Whether it has delivered all that it had, and this order is on its next trip."""
        called = {site.id for site in self._sites if isinstance(site, Order)}
        empty = all(each.order in called for each in self._goods if each.trip == self._trip)
        later = any(order.id in trip for trip in self._told.route.trips[self._trip + 1 :])
        return empty and later and self._day.is_loaded_at_depot(order)

    def _load_after(self, order: Order, failed: bool) -> Load:
        load = self._stops[-2].load if len(self._stops) > 1 else self._start_load
        self._goods = [each for each in self._goods if each.source != order.id]
        if failed:
            return load
        own = [each.load for each in self._goods if (each.order, each.trip) == (order.id, self._trip)]
        collected = collected_goods(self._day, self._before, order.id, self._trip)
        self._goods += collected
        taken_on = (pickup_of(order), *(each.load for each in collected))
        return tuple(max(0.0, round(amount, 9)) for amount in less(total((load, *taken_on)), total(own[:1])))

    def _reach(self, site: Site, kind: StopKind, minute: float, note: str = "") -> None:
        km, free_min = self._leg(self._site, site)
        self._give_up(minute - free_min)
        self._ended = False if kind is StopKind.ORDER else self._ended
        if self._is_back():
            self._stops[-1] = self._stops[-1]._replace(kind=StopKind.IN_VAIN)
        arrive, load = max(minute, self._clock), self._stops[-1].load if self._stops else self._start_load
        clock = 0.0 if kind is StopKind.BREAKDOWN else arrive - self._clock, arrive, arrive, arrive, 0.0
        stop = Stop(kind, None, 0, self._trip, km, *clock, free_min, load=load, state=StopState.DONE, note=note)
        self._stops.append(stop)
        self._sites.append(site)

    def _give_up(self, minute: float) -> None:
        """It leaves a stop that it had reached, with no word of how that went. The order is still to do."""
        if self._is_at_an_order():
            stop, order = self._stops[-1], self._sites[-1].id
            self._goods = [each for each in self._goods if each.source != order]
            load = self._stops[-2].load if len(self._stops) > 1 else self._start_load
            left = stop._replace(leave_min=max(minute, stop.arrive_min), load=load, state=StopState.DONE)
            self._stops[-1] = left.in_vain(f"Order {order} was not finished")

    def _order(self, name: str) -> Order | None:
        """As it was at its last visit, unless that failed and it may have been put right since."""
        visits = [
            (site, stop)
            for site, stop in zip(self._before.sites, self._before.stops, strict=True)
            if isinstance(site, Order) and site.id == name and stop.kind is not StopKind.BREAKDOWN
        ]
        made = sum(
            isinstance(site, Order) and site.id == name and stop.state is not StopState.ARRIVED
            for site, stop in zip(self._sites, self._stops, strict=True)
            if stop.kind is not StopKind.BREAKDOWN
        )
        if made < len(visits) and (visits[made][1].is_over or name not in self._day.order_by_id):
            return visits[made][0]
        return self._day.order_by_id.get(name) or (visits[-1][0] if visits else None)

    def _leg(self, origin: Site, destination: Site) -> tuple[float, float]:
        """Km and minutes outside the rush hours. A leg that was driven keeps its length."""
        before, index = self._before, len(self._stops)
        if (before.start, *before.sites)[index : index + 2] == (origin, destination):
            return before.stops[index].km, before.stops[index].free_min
        nodes = [self._day.node_at(site, as_order=isinstance(site, Order)) for site in (origin, destination)]
        return (0.0, 0.0) if origin is destination else drive_leg(self._problem.travel, self._vehicle, *nodes)

    def _earliest_at(self, site: Site) -> float:
        return self._day.traffic.arrival(self._clock, self._leg(self._site, site)[1])

    @property
    def _site(self) -> Site:
        return self._sites[-1] if self._sites else self._before.start

    @property
    def _clock(self) -> float:
        """When it was last known to be free to drive on."""
        if not self._stops:
            return self._depart_min or 0.0
        return self._stops[-1].arrive_min if self._is_at_an_order() else self._stops[-1].leave_min

    def _is_at_an_order(self) -> bool:
        return bool(self._stops) and self._stops[-1].state is StopState.ARRIVED

    def _is_back(self) -> bool:
        return bool(self._stops) and self._stops[-1].kind is StopKind.END
