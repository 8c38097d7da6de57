"""Which ideas in a header, together with which look of the cells, point to a role. The first sign that fits counts."""

from enum import IntEnum
from typing import NamedTuple

from solver.inputs.reading.clues import TOPICS, Clues
from solver.inputs.reading.looks import Look
from solver.inputs.reading.roles import IGNORE


class Action(IntEnum):
    TAKE = 0  # use the column, and say so
    ASK = 1  # nothing is planned until the user answers
    WARN = 2  # go on without the column, and name it


class Trust(NamedTuple):
    complete: Action  # when every word of the header is understood
    partial: Action  # when it has other words too, which may change its meaning


SURE = Trust(Action.TAKE, Action.ASK)
LIKELY = Trust(Action.ASK, Action.ASK)
POSSIBLE = Trust(Action.ASK, Action.WARN)
FAINT = Trust(Action.WARN, Action.WARN)
OPTIONAL = Trust(Action.TAKE, Action.WARN)  # for a role whose absence never stops a plan
CERTAIN = Trust(Action.TAKE, Action.TAKE)


class Sign(NamedTuple):
    role: str
    ideas: str  # all are needed; `a|b` is either, `?a` is a topic that does no harm, and `-a` must be absent
    looks: tuple[Look, ...]  # any one of them
    trust: Trust = SURE

    def fits(self, clues: Clues, looks: frozenset[Look]) -> bool:
        named: set[str] = set()
        for part in self.ideas.split():
            ideas = set(part.lstrip("?-").split("|"))
            present = not ideas.isdisjoint(clues.ideas)
            if part[0] != "?" and present == (part[0] == "-"):
                return False
            named |= ideas
        return clues.ideas & TOPICS <= named and not looks.isdisjoint(self.looks)

    def action(self, clues: Clues) -> Action:
        return self.trust.complete if clues.complete else self.trust.partial


_NUMBERS = (Look.NUMBER,)
_AMOUNTS = (Look.AMOUNT,)
_CLOCKS = (Look.CLOCK,)
_SPANS = (Look.SPAN,)
_MINUTES = (Look.DURATION, Look.NUMBER)
_HOURS = (Look.DURATION, Look.NUMBER, Look.CLOCK)
_DATES = (Look.DATE, Look.SERIAL_DATE)
_ANGLES = (Look.ANGLE,)
_NAMES = (Look.TEXT, Look.LABEL)
_DEPOT_IDS = (Look.DEPOT_ID,)
_TIME = "time|hour|window"
_LENGTH = "time|hour|duration"
_NO_FIGURE = "-time|hour|duration|weight|count|volume|capacity"
_AS_SHIPPED = "?record|ready"  # "invoiced weight" and "packed cartons" are still what is to be carried

_ORDERS = (
    Sign("depot_lat", "lat depot", _ANGLES),
    Sign("depot_lon", "lon depot", _ANGLES),
    Sign("pickup_lat", "lat pickup", _ANGLES, CERTAIN),
    Sign("pickup_lon", "lon pickup", _ANGLES, CERTAIN),
    Sign("pickup_address", "address pickup", (Look.TEXT,), CERTAIN),
    Sign("lat", "lat -start", _ANGLES),
    Sign("lon", "lon -start", _ANGLES),
    Sign("x", "x -y -start|weight|count|volume ?distance", _NUMBERS, POSSIBLE),
    Sign("y", "y -x -start|weight|count|volume ?distance", _NUMBERS, POSSIBLE),
    Sign("address", "address", (Look.TEXT,)),
    # Goods
    Sign("collect_at", "pickup -weight|count|amount|volume ?code", (Look.ORDER_ID,)),
    Sign("pickup_volume", "pickup volume", _NUMBERS),
    Sign("pickup", "pickup weight|count", _NUMBERS),
    Sign("pickup", "pickup amount", _AMOUNTS, FAINT),  # "amount to collect" is money
    Sign("ready_at", "pickup -end", _CLOCKS, FAINT),
    Sign("window_end", "pickup end -start", _CLOCKS, FAINT),
    Sign("pickup", f"pickup -{_LENGTH}|date", _AMOUNTS, POSSIBLE),
    Sign(IGNORE, "max weight|volume|count", _NUMBERS),  # a limit at the customer's gate
    Sign("volume", "volume -weight|capacity", _NUMBERS, OPTIONAL),
    Sign("volume", f"volume -weight|capacity {_AS_SHIPPED}", _NUMBERS, FAINT),
    Sign("demand", "weight -volume", _NUMBERS),
    Sign("demand", f"weight {_AS_SHIPPED}|skill", _NUMBERS, LIKELY),
    Sign("demand", "amount delivery -order", _AMOUNTS),
    Sign("quantity", f"tally -{_LENGTH}|date|vehicle {_AS_SHIPPED}", _NUMBERS, POSSIBLE),  # not a "review count"
    Sign("quantity", f"count -{_LENGTH}|date|vehicle {_AS_SHIPPED}", _NUMBERS, LIKELY),
    Sign("demand", "amount order", _AMOUNTS, FAINT),
    Sign("demand", "amount", (Look.WHOLE,), POSSIBLE),  # with cents, it is as likely money
    Sign("demand", "amount|capacity", _AMOUNTS, FAINT),
    # Rules
    Sign("skip_cost", "skip money", _NUMBERS, POSSIBLE),
    Sign("skip_cost", "carrier money", _NUMBERS, FAINT),
    Sign("max_late_min", "late max -date", _MINUTES),
    Sign("hard_window", "hard time|window", (Look.FLAG,)),
    Sign("setup_min", f"setup {_LENGTH}", _MINUTES),
    Sign("setup_min", "setup -count", _MINUTES, FAINT),
    Sign("ready_at", "ready -end", _CLOCKS, POSSIBLE),
    Sign("depot", "-end ?depot|code|pickup|group", _DEPOT_IDS),
    Sign("depot", f"depot ?code {_NO_FIGURE}", _NAMES, OPTIONAL),
    Sign("not_vehicle", "vehicle barred ?code", _NAMES),
    Sign("vehicle", "vehicle allowed ?code", _NAMES),
    Sign("skill", "skill", (Look.FLAG,), POSSIBLE),
    Sign("skills", "skill ?code", (Look.TEXT,), FAINT),
    Sign("priority", "priority ?code", (Look.LABEL,), FAINT),
    # Times
    Sign("window2_start", "start second -end", _CLOCKS),
    Sign("window2_end", "end second -start", _CLOCKS),
    Sign("window2", f"second {_TIME}|delivery|start|end", _SPANS),
    Sign("window_start", "start -end", _CLOCKS),
    Sign("window_end", "end|max -start ?late", _CLOCKS),
    Sign("window2_start", f"start second {_TIME}", _NUMBERS),
    Sign("window2_end", f"end second {_TIME}", _NUMBERS),
    Sign("window_start", f"start {_TIME}|duration -end", _NUMBERS),
    Sign("window_end", f"end {_TIME}|duration -start", _NUMBERS),
    Sign("window", f"{_TIME}|delivery|start|end ?code", _SPANS),
    Sign("service_min", f"service {_LENGTH}", _MINUTES),
    Sign("service_min", "service", (Look.DURATION,), LIKELY),
    Sign("service_min", "service|duration", _MINUTES, POSSIBLE),
    Sign("service_min", "time", (Look.DURATION,), POSSIBLE),
    Sign("service_min", "duration ?reload|pickup", (Look.SHORT, Look.DURATION), FAINT),
    Sign("service_min", "hour -delivery|order|start|end|window|date|per", (Look.SHORT,), FAINT),
    Sign("service_min", "time -delivery|order|start|end|window|date", (Look.SHORT,), FAINT),
    Sign("date", "date delivery", _DATES),
    Sign(IGNORE, "order -delivery", (*_DATES, Look.CLOCK)),
    Sign("date", "date ship", _DATES, FAINT),
    Sign("date", "delivery|end", (Look.DATE,), POSSIBLE),
    Sign("date", "date -start ?group", _DATES, POSSIBLE),
    Sign("date", "date delivery", (Look.LABEL,), POSSIBLE),
)
_VEHICLES = (
    Sign("depot_lat", "lat depot", _ANGLES),
    Sign("depot_lon", "lon depot", _ANGLES),
    # Costs
    Sign("late_cost_per_min", "late money|per", _NUMBERS),
    Sign("overtime_per_hour", "overtime money|per", _NUMBERS),
    Sign("overtime_after_h", f"overtime start|max|{_LENGTH}", _HOURS),
    Sign("cost_per_km", "distance money -fixed", _NUMBERS),
    Sign("cost_per_km", "distance money other", _NUMBERS, LIKELY),  # such as that of the fuel
    Sign("fixed_cost", "money fixed|date ?distance", _NUMBERS),
    Sign("cost_per_hour", "money hour", _NUMBERS),
    Sign("cost_per_hour", "money duration", _NUMBERS, POSSIBLE),
    Sign("cost_per_hour", "money per time", _NUMBERS, FAINT),
    Sign("cost_per_km", "money each", _NUMBERS, LIKELY),
    Sign("fixed_cost", "money vehicle", _NUMBERS, FAINT),
    # Breaks
    Sign("break_from", "break start -end", _CLOCKS),
    Sign("break_until", "break end|max -start", _CLOCKS),
    Sign("break", "break", _SPANS),
    Sign("break_after_h", "break start|end|max", _MINUTES),
    Sign("break_min", "break", _MINUTES),
    # Limits
    Sign("speed_kmh", "speed max ?distance", _NUMBERS, POSSIBLE),
    Sign("speed_kmh", "speed ?distance", _NUMBERS),
    Sign("max_km", "distance max ?group", _NUMBERS),
    Sign("max_km", "distance max ?record|other", _NUMBERS, FAINT),
    Sign("max_stops", "stops max ?group", _NUMBERS),
    Sign("max_stops", f"delivery max -weight|count|volume|capacity|{_LENGTH}", (Look.WHOLE,), FAINT),
    Sign("count", "count vehicle -weight|capacity|max", (Look.NUMBER, Look.LABEL), LIKELY),
    Sign("count", f"count|code window -weight|capacity|max|volume|{_LENGTH}", (Look.WHOLE,), POSSIBLE),  # "available"
    Sign("max_trips", "trip max|count", _NUMBERS),
    Sign("max_trips", "trip date", (Look.WHOLE,), FAINT),
    Sign("reload_min", f"reload {_LENGTH} ?depot", _MINUTES),
    Sign("volume_capacity", "volume capacity|max -weight", _NUMBERS),
    Sign("volume_capacity", "volume -weight", _NUMBERS, OPTIONAL),
    Sign("capacity", "capacity", _NUMBERS),
    Sign("capacity", "weight max", _NUMBERS),
    Sign("capacity", "capacity other", _NUMBERS, LIKELY),  # a tank may hold the goods, or the fuel
    Sign("capacity", "weight|count -vehicle|stops", _NUMBERS, LIKELY),
    Sign("max_hours", f"max {_LENGTH} ?group", _HOURS),
    Sign("shift_start", "start|departure -end", _CLOCKS),
    Sign("shift_end", "end -start|departure", _CLOCKS),
    Sign("shift_start", f"start|departure {_TIME} -end", _NUMBERS),
    Sign("shift_end", f"end {_TIME} -start", _NUMBERS),
    Sign("shift", _TIME, _SPANS),
    Sign("max_hours", "hour|duration", _MINUTES, POSSIBLE),
    # Places and skills
    Sign("end_place", "end ?depot|code", _DEPOT_IDS),
    Sign("start_place", "start|departure -depot ?code", _DEPOT_IDS),
    Sign("depot", "?depot|code|group", _DEPOT_IDS),
    Sign("end_place", "end place|depot ?depot|code", _NAMES, OPTIONAL),
    Sign("depot", f"depot ?code {_NO_FIGURE}", _NAMES, OPTIONAL),
    Sign("start_place", "start|departure place ?code", _NAMES, OPTIONAL),
    Sign("skill", "skill", (Look.FLAG,), FAINT),
)
_DEPOTS = (
    Sign("lat", "lat ?depot", _ANGLES),
    Sign("lon", "lon ?depot", _ANGLES),
    Sign("address", "address ?depot", (Look.TEXT,)),
)
SIGNS = {"orders": _ORDERS, "vehicles": _VEHICLES, "depots": _DEPOTS}
