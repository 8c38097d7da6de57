"""A file of routes that were made elsewhere: a row for each order, with its vehicle and its place in the sequence."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from solver.inputs.reading.grid import Grid, Row, column_letters
from solver.inputs.reading.log import Log
from solver.inputs.reading.sources import read_grid
from solver.inputs.reading.words import words_of
from solver.model import Day, InputError

# Words of a header, the surest first.
_VEHICLE_WORDS = (
    "vehicle van truck lorry driver route tour run "
    "fahrzeug fahrer vehicule chauffeur tournee vehiculo conductor ruta veicolo autista giro veiculo rota voertuig"
)
_SEQUENCE_WORDS = (
    "sequence seq stop position drop visit arrival eta "
    "reihenfolge stopp arret secuencia parada sequenza fermata sequencia volgorde"
)
_TRIP_WORDS = "trip fahrt viaje viaggio viagem"
_ORDER_WORDS = "id order reference ref customer name address auftrag commande pedido ordine"
# These turn `stop` or `route` into something else, as in `stop name` and `route km`.
_OTHER_THINGS = {"name", "address", "km", "mi", "cost", "start", "end", "type", "status", "duration"}
_HEADER_WITHIN = 20  # rows from the top


class RouteColumns(NamedTuple):
    """Positions in a row. Without `sequence`, the rows' own order counts; without `trip`, each route is one trip."""

    order: int | None = None
    vehicle: int | None = None
    sequence: int | None = None
    trip: int | None = None


@dataclass(frozen=True, eq=False)
class RouteFile:
    source: str
    headers: tuple[str, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()  # what was assumed in reading it

    def column(self, position: int | None) -> list[str]:
        return ["" if position is None else _cell(row, position) for row in self.rows]


class Names:
    """Finds an order or a vehicle by its id, however a spreadsheet has rewritten that, or else by an alias."""

    def __init__(self, ids: Iterable[str], aliases: Iterable[tuple[str, str]] = ()) -> None:
        self._ids = set(ids)
        self._by_id = _unique((each, each) for each in self._ids)
        self._by_alias = _unique(aliases)

    def find(self, text: str) -> str | None:
        if text in self._ids:
            return text
        return self._by_id.get(_loose(text)) or self._by_alias.get(_loose(text))


def order_names(day: Day) -> Names:
    aliases = [(text, order.id) for order in day.orders for text in (order.name, order.address)]
    return Names(day.order_by_id, aliases)


def depot_names(day: Day) -> Names:
    aliases = [(depot.name, depot.id) for depot in day.depots]
    return Names([*day.depot_node, "depot", "reload"], aliases)


def vehicle_names(day: Day) -> Names:
    return Names(day.vehicle_by_id)


def read_route_file(content: bytes, source: str) -> RouteFile:
    """Any table that orders can come in. Raises InputError if it has no rows."""
    log = Log(source)
    grid = read_grid(content, _lists_routes, log)
    if choices := next((each.choices for each in log.questions if each.key == "sheet" and not each.chosen), None):
        log = Log(source, {"sheet": next(iter(choices))})
        grid = read_grid(content, _lists_routes, log)
    at = _header_position(grid)
    # With no known headings, the first row may be an order's. If it is not, it names none and is passed over.
    rows = tuple(grid.rows if at is None else grid.rows[at + 1 :])
    if not rows:
        raise InputError(f"{source} has no routes. It needs a row of headings, and then a row for each order.")
    width = max(len(row.cells) for row in grid.rows)
    headers = tuple(_cell(grid.rows[at or 0], each) or f"Column {column_letters(each)}" for each in range(width))
    sheet = [f"The sheet {each.chosen} was read." for each in log.questions if each.key == "sheet"]
    return RouteFile(source, headers, rows, (*sheet, *log.warnings))


def guess_columns(file: RouteFile, day: Day) -> RouteColumns:
    """By the headers, and by which cells name the day's orders and vehicles."""
    free = dict(enumerate(file.headers))

    def take(position: int | None) -> int | None:
        if position is not None:
            del free[position]
        return position

    def naming(names: Names, words: str) -> int | None:
        """Of the columns that name any, the one whose header says so, or else the one that names most."""
        counts = {position: len(set(map(names.find, file.column(position))) - {None}) for position in free}
        headers = {position: free[position] for position, count in counts.items() if count >= max(counts.values()) / 2}
        if not any(counts.values()):
            return None
        headed = _headed(headers, words)
        return max(counts, key=counts.__getitem__) if headed is None else headed

    vehicle = take(_headed(free, _VEHICLE_WORDS, _OTHER_THINGS - {"name"}))
    trip = take(_headed(free, _TRIP_WORDS, _OTHER_THINGS))
    # A column called `stop` may hold the orders' ids. It is the sequence if another column is headed as the orders.
    order = take(naming(order_names(day), _ORDER_WORDS))
    sequence = take(_headed(free, _SEQUENCE_WORDS, _OTHER_THINGS))
    if vehicle is None:
        vehicle = take(naming(vehicle_names(day), _VEHICLE_WORDS))
    return RouteColumns(order, vehicle, sequence, trip)


def _headed(headers: dict[int, str], words: str, barred: Iterable[str] = ()) -> int | None:
    """The header that holds the surest of these words; of equals, the shortest."""
    split = {position: words_of(header) for position, header in headers.items()}
    for word in words.split():
        holding = [position for position, own in split.items() if word in own and set(own).isdisjoint(barred)]
        if holding:
            return min(holding, key=lambda position: len(split[position]))
    return None


def _header_position(grid: Grid) -> int | None:
    for position, row in enumerate(grid.rows[:_HEADER_WITHIN]):
        headers = {place: cell for place, cell in enumerate(row.cells) if cell}
        named = {_headed(headers, words) for words in (_VEHICLE_WORDS, _ORDER_WORDS, _SEQUENCE_WORDS)} - {None}
        if len(named) > 1:
            return position
    return None


def _lists_routes(grid: Grid) -> bool:
    at = _header_position(grid)
    if at is None:
        return False
    headers = dict(enumerate(grid.rows[at].cells))
    return all(_headed(headers, words) is not None for words in (_VEHICLE_WORDS, _ORDER_WORDS))


def _cell(row: Row, position: int) -> str:
    return row.cells[position].strip() if position < len(row.cells) else ""


def _loose(text: str) -> str:
    """Our CSV puts an apostrophe before what looks like a formula, and Excel drops leading zeros."""
    text = "".join(text.replace("'", "").casefold().split())
    return text.lstrip("0") or text[:1]


def _unique(names: Iterable[tuple[str, str]]) -> dict[str, str]:
    pairs = {(_loose(name), meant) for name, meant in names if name.strip()}
    counts = Counter(name for name, _ in pairs)
    return {name: meant for name, meant in pairs if counts[name] == 1}
