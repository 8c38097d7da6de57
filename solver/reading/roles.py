"""What a file's column can be: a canonical column, or a part from which the reader makes one."""

from collections.abc import Mapping
from functools import cache

from solver.model.columns import Column, Kind
from solver.tables.columns import TableName, every_column
from solver.tables.units import CUBIC_METRES, KILOGRAMS

IGNORE = "ignore"  # not used for planning, but carried along as an extra column
ADDRESS_PARTS = ("address", "house_number", "address_2", "district", "postcode", "city", "region", "country")
SPANS = {"orders": ("window", "window_start", "window_end"), "vehicles": ("shift", "shift_start", "shift_end")}
CLOCKS = frozenset(role for span in SPANS.values() for role in span)


def _part(name: str, label: str, kind: Kind = "text", unit: str = "") -> Column:
    return Column(label, kind, "", unit=unit, name=name)


_DEPOT = (_part("depot_lat", "Depot's latitude", "number", "°"), _part("depot_lon", "Depot's longitude", "number", "°"))
_PARTS = {
    "orders": (
        _part("id", "Order id"),
        _part("coordinates", "Both coordinates", "number", "km"),
        _part("window", "Window, both ends", "clock"),
        _part("date", "Delivery date"),
        Column("Load, as a quantity", "number", "", load="weight", name="quantity"),
        _part("item", "Line item"),
        _part("is_depot", "Marks the depot"),
        _part("first_name", "First name"),
        _part("last_name", "Last name"),
        _part("house_number", "House number"),
        _part("address_2", "Address, second line"),
        _part("district", "District"),
        _part("postcode", "Postcode"),
        _part("city", "City"),
        _part("region", "State or province"),
        _part("country", "Country"),
        *_DEPOT,
    ),
    "vehicles": (_part("id", "Vehicle id"), _part("shift", "Shift, both ends", "clock"), *_DEPOT),
}

# For each kind of load: the field of a Table that names its unit, and the size of each unit.
LOAD_UNITS = {"weight": ("load_unit", KILOGRAMS), "volume": ("volume_unit", CUBIC_METRES)}
MINUTES = {"s": 1 / 60, "min": 1.0, "h": 60.0}
KILOMETRES = {"km": 1.0, "m": 0.001, "mi": 1.609344}
# For each unit that a column is declared in, the units that a file may give it in, and the size of each.
_SIZES = {
    "min": MINUTES,
    "h": {unit: size / 60 for unit, size in MINUTES.items()},
    "km": KILOMETRES,
    "km/h": {"kmh": 1.0, "mph": 1.609344, "mps": 3.6},
}
_SPELLINGS = {
    "s": "sec secs second seconds seconde secondes sek sekunden seg segundos 秒",
    "min": "mins minute minutes minuten minuto minutos mn 分钟 分",
    "h": "hr hrs hour hours heure heures std stunde stunden hora horas 小时 时",
    "g": "gram grams grammes gramm gramos 克",
    "kg": "kgs kilo kilos kilogram kilograms kilogramm kilogrammes kilogramos 公斤 千克",
    "t": "tonne tonnes ton tons tonnen toneladas 吨",
    "lb": "lbs pound pounds",
    "oz": "ounce ounces",
    "m3": "cbm 立方米 立方 方",
    "l": "litre litres liter liters litros ltr 升",
    "ft3": "cuft cft",
    "cm3": "",
    "km": "kms kilometre kilometres kilometer kilometers kilometro 公里 千米",
    "m": "metre metres meter meters metros 米",
    "mi": "mile miles",
    "kmh": "kph kmph",
    "mph": "",
    "mps": "",
    # Words that stand where a unit does, and change no number.
    "": "per par pro je por eur euro euros usd gbp chf cny rmb yuan 元 deg degrees 度 wgs84 hh mm hhmm ss 24h"
    " units unit pcs pieces pallets boxes parcels 件 箱 个",
}
UNIT_OF = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split()) if word}


@cache
def roles_of(table: TableName) -> Mapping[str, Column]:
    """Every role that a column of this table can play, by its name."""
    return every_column(table) | {part.name: part for part in _PARTS[table]}


def role_labels(table: TableName) -> dict[str, str]:
    return {name: column.label for name, column in roles_of(table).items()} | {IGNORE: "Not used"}


def is_figure(role: str, table: TableName) -> bool:
    """Whether its cells are numbers or times."""
    return kind_of(role, table) in ("number", "whole", "clock")


def kind_of(role: str, table: TableName) -> Kind:
    column = roles_of(table).get(role)
    return column.kind if column else "text"


def load_roles(table: TableName, kind: str = "") -> list[str]:
    """The canonical columns that hold loads or capacities; of one kind, if it is given."""
    return [name for name, column in every_column(table).items() if column.load and kind in ("", column.load)]


@cache
def unit_sizes(role: str, table: TableName) -> Mapping[str, float]:
    """The units that a file may give this role in, and the size of each."""
    column = roles_of(table).get(role)
    if column is None:
        return {}
    if column.load:
        return LOAD_UNITS[column.load][1]
    if column.kind == "clock":
        return MINUTES
    if "_per_" in role:
        per = UNIT_OF.get(role.rpartition("_")[2], "")
        return {unit: 1 / size for unit, size in _SIZES.get(per, {}).items()}
    return _SIZES.get(column.unit, {})
