"""A made-up town's day, published for the very moment at which a test runs: there it is eight in the morning."""

import datetime
from dataclasses import replace

from msgspec import structs

from solver.algorithms.progress import Result
from solver.dispatch import Position, move_order
from solver.inputs.tables import tables_of
from solver.model import Day, Order, Problem
from solver.planner import editing, late_changes
from solver.planner.planner import Planner
from solver.store.work import DayWork, Solved
from solver.travel.straight import StraightLines
from tests.days import van
from tests.dispatch.plans import plan_of
from tests.live.days import Office
from tests.planner.days import SETTINGS

MARKUP = "<img src=x onerror=alert(1)> {{7*7}}"
ORDERS = {
    "a": {
        "name": "Corner Bakery",
        "address": "Mill Lane 4, Vaduz",
        "phone": "+423 (0)555 01 02 ext. 4",
        "notes": "Back door, ring twice",
        "window_start": 480,
        "window_end": 600,
        "extra": {"Gate code": "4136", "Margin": "secret-margin"},
    },
    "b": {"name": "مطعم النخيل 2", "address": "شارع الميناء 12", "phone": "079 555 01 02 / 079 555 01 03", "pickup": 3},
    "c": {"name": "Landwirtschaftsmaschinenreparaturwerkstatt Oberland and Partners", "notes": MARKUP, "volume": 0.5},
    "d": {"name": "Hill School", "phone": "044 555 01 04"},
    "e": {"name": "River Inn"},
    "f": {"name": "North Garage", "notes": "Only for blue"},
    "g": {"name": "Old Mill"},
}


def town(red="abc|d", blue="fg", orders=ORDERS, **red_van):
    """Order e is on no route."""
    rows = tuple(
        replace(Order(name, (47.14 + number / 100, 9.52), 12, 10), **fields)
        for number, (name, fields) in enumerate(orders.items(), start=1)
    )
    fleet = {"capacity": 500, "shift_start": 490, "max_trips": 3, "reload_min": 15}
    vehicles = van("red", driver="Driver One", driver_phone="0100 200", **(fleet | red_van)), van("blue", **fleet)
    day = Day(rows, vehicles, (47.14, 9.52), geographic=True)
    work = DayWork(tables_of(day), SETTINGS, sheet_columns=("Gate code",))
    problem = Problem(day, StraightLines(day, work.travel.detour))
    solved = Solved(problem, Result((plan_of(problem, red=red, blue=blue),)), work.tables, work.travel, SETTINGS)
    return Planner(replace(work, solved=solved))


class TownOffice(Office):
    def __init__(self, planner=None, days_ahead=0, **settings):
        now = datetime.datetime.now(datetime.UTC)
        offset_min = (480 - 60 * now.hour - now.minute + 720) % 1440 - 720
        local = now.astimezone(datetime.timezone(datetime.timedelta(minutes=offset_min)))
        super().__init__(planner or town(), local.date() + datetime.timedelta(days_ahead), f"{local:%z}")
        self.choose(**({"firm": "Town Deliveries", "office_phone": "044 555 01 00", "country": "CH"} | settings))

    def choose(self, **settings):
        self.store.save_settings(structs.replace(self.store.settings(), **settings))

    def move(self, order, vehicle, at=0):
        self.planner.do(editing.edit, "Moved", move_order, order, vehicle, Position(0, at))

    def cancel(self, order):
        self.planner.do(late_changes.cancel_orders, [order])

    def reword(self, order, **fields):
        day = self.work.problem.day
        orders = tuple(replace(each, **fields) if each.id == order else each for each in day.orders)
        self.planner.do(late_changes.edit_tables, tables_of(replace(day, orders=orders)))

    def said(self, vehicle="red"):
        """Each of its records, such as `done a`."""
        return [f"{record.kind} {record.order}".strip() for record in self.store.records(self.id, vehicle)]
