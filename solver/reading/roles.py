"""What a file's column can be: a canonical column, or a part from which the reader makes one."""

from solver.tables.columns import TableName, every_column
from solver.tables.units import CUBIC_METRES, KILOGRAMS

IGNORE = "ignore"  # not used for planning, but carried along as an extra column
ADDRESS_PARTS = ("address", "house_number", "address_2", "district", "postcode", "city", "region", "country")
SPANS = {"orders": ("window", "window_start", "window_end"), "vehicles": ("shift", "shift_start", "shift_end")}
CLOCKS = frozenset(role for span in SPANS.values() for role in span)
DURATIONS = frozenset({"service_min", "max_late_min", "reload_min"})
DEGREES = frozenset({"lat", "lon", "depot_lat", "depot_lon"})

_DEPOT = {"depot_lat": "Depot's latitude", "depot_lon": "Depot's longitude"}
_PARTS = {
    "orders": {
        "id": "Order id",
        "coordinates": "Both coordinates",
        "window": "Window, both ends",
        "date": "Delivery date",
        "quantity": "Load, as a quantity",
        "item": "Line item",
        "is_depot": "Marks the depot",
        "first_name": "First name",
        "last_name": "Last name",
        "house_number": "House number",
        "address_2": "Address, second line",
        "district": "District",
        "postcode": "Postcode",
        "city": "City",
        "region": "State or province",
        "country": "Country",
        **_DEPOT,
    },
    "vehicles": {"id": "Vehicle id", "shift": "Shift, both ends", **_DEPOT},
}

MINUTES = {"s": 1 / 60, "min": 1.0, "h": 60.0}
_KILOMETRES = {"km": 1.0, "m": 0.001, "mi": 1.609344}
# For each role, the units that it may come in, and the size of each.
UNITS: dict[str, dict[str, float]] = {
    **dict.fromkeys(("demand", "quantity", "capacity"), KILOGRAMS),
    **dict.fromkeys(("volume", "volume_capacity"), CUBIC_METRES),
    **dict.fromkeys(CLOCKS | DURATIONS, MINUTES),
    **dict.fromkeys(("x", "y", "coordinates"), _KILOMETRES),
    "speed_kmh": {"kmh": 1.0, "mph": 1.609344, "mps": 3.6},
    "cost_per_km": {unit: 1 / size for unit, size in _KILOMETRES.items()},
    "late_cost_per_min": {unit: 1 / size for unit, size in MINUTES.items()},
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


def role_labels(table: TableName) -> dict[str, str]:
    """Every role of a table's columns, in words."""
    return {name: column.label for name, column in every_column(table).items()} | _PARTS[table] | {IGNORE: "Not used"}


def is_figure(role: str, table: TableName) -> bool:
    """Whether its cells are numbers or times."""
    column = every_column(table).get(role)
    return column.kind in ("number", "whole", "clock") if column else role in UNITS or role in DEGREES
