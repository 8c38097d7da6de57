"""What a customer's row can hold: an order's columns, a standing order for each weekday, and the firm's own columns."""

import re
from collections.abc import Iterable, Mapping

from anyascii import anyascii

from solver.inputs.tables import PART_OF, Column, Table
from solver.inputs.tables.columns import CARRIED_OVER, CARRIED_WHY, DOUBT_COLUMN, every_column, heading_of

MAX_CUSTOMERS = 50_000
NUMBER = "customer_id"

Customer = Mapping[str, str]  # the cells that are not blank, by column
Changes = Mapping[str, Customer | None]  # by number; None removes the customer

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
UNITS = ("load_unit", "volume_unit")  # of the customer's own loads
COORDINATES = ("lat", "lon", "x", "y")
PLACE = ("address", *COORDINATES, DOUBT_COLUMN)
# What holds for a customer from day to day, as a load or a ready time does not.
LASTING = (
    *("name", *PLACE, "phone", "notes", "service_min", "setup_min"),
    *("window_start", "window_end", "window2_start", "window2_end", "max_late_min"),
    *("skills", "vehicle", "not_vehicle", "usual_vehicle", "switch_cost"),
)
OF_ONE_ORDER = ("id", "collect_at", PART_OF, CARRIED_OVER, CARRIED_WHY)

_STANDING = "The load of its standing order on that weekday, or x for its usual load."
COLUMNS: Mapping[str, Column] = {
    NUMBER: Column("Number", "text", "Any text, different for each customer.", name=NUMBER, required=True),
    **{name: column for name, column in every_column("orders").items() if name not in (NUMBER, *OF_ONE_ORDER)},
    **{day: Column(day[:3].capitalize(), "text", _STANDING, name=day, default="no order") for day in WEEKDAYS},
    "load_unit": Column("Unit of load", "text", "Such as kg.", name="load_unit", default="the fleet's"),
    "volume_unit": Column("Unit of volume", "text", "Such as m3.", name="volume_unit", default="the fleet's"),
    DOUBT_COLUMN: Column("Doubt about its place", "text", "Clear it once the place is right.", name=DOUBT_COLUMN),
}

# From Monday on, with a | between two spellings. The translations are model-made.
_WEEKS = (
    "monday|mon tuesday|tue|tues wednesday|wed thursday|thu|thur|thurs friday|fri saturday|sat sunday|sun",
    "montag|mo dienstag|di mittwoch|mi donnerstag|do freitag|fr samstag|sa sonntag|so",
    "lundi|lun mardi|mar mercredi|mer jeudi|jeu vendredi|ven samedi|sam dimanche|dim",
    "lunes martes miercoles|mie jueves|jue viernes|vie sabado|sab domingo|dom",
    "lunedi martedi mercoledi giovedi|gio venerdi sabato domenica",
    "segunda|seg terca|ter quarta|qua quinta|qui sexta|sex sabado domingo",
    "maandag|ma dinsdag woensdag|wo donderdag vrijdag|vr zaterdag|za zondag|zo",
    "poniedziałek|pon wtorek środa czwartek|czw piątek sobota niedziela",
    "pazartesi salı çarşamba perşembe cuma cumartesi pazar",
    "senin selasa rabu kamis jumat sabtu minggu",
    "понедельник|пн вторник|вт среда|ср четверг|чт пятница|пт суббота|сб воскресенье|вс",
    "周一|星期一 周二|星期二 周三|星期三 周四|星期四 周五|星期五 周六|星期六 周日|星期日",
    "月曜|月曜日 火曜|火曜日 水曜|水曜日 木曜|木曜日 金曜|金曜日 土曜|土曜日 日曜|日曜日",
)
_BESIDE_A_WEEKDAY = {"feira", "qty", "quantity", "load", "order", "crates", "boxes", "pallets", "kg", "t", "lb"}


def _words(text: str) -> list[str]:
    return [anyascii(word) if word < "\u0250" else word for word in re.findall(r"[^\W_]+", text.casefold())]


_WEEKDAY_OF = {
    word: day for week in _WEEKS for day, names in zip(WEEKDAYS, week.split(), strict=True) for word in _words(names)
}


def weekday_of(header: str) -> str | None:
    """The column of a standing order that this header names: `Tue`, `Mardi` or `Tuesday (kg)`, but not `Tue opens`."""
    words = [word for word in _words(header) if word not in _BESIDE_A_WEEKDAY]
    return _WEEKDAY_OF.get(words[0]) if len(words) == 1 else None


def heading(name: str) -> str:
    """The firm's own columns go by their names."""
    return heading_of(COLUMNS[name]) if name in COLUMNS else name


def in_order(names: Iterable[str]) -> list[str]:
    """Each once: the declared columns, and then the firm's own."""
    given = dict.fromkeys(names)
    return [*(name for name in COLUMNS if name in given), *(name for name in given if name not in COLUMNS)]


def table_of(customers: Iterable[Customer]) -> Table:
    table = Table.from_records(customers)
    return table.with_columns(in_order([NUMBER, *table.columns]))


def filled_cells(cells: Mapping[str, str]) -> dict[str, str]:
    return {name: text for name, cell in cells.items() if (text := cell.strip())}
