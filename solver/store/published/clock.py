"""Between real moments and the minutes of a day's plan, which are those of a clock on the depot's wall."""

import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from tzlocal import get_localzone_name

from solver.model import InputError

_NEVER_SET = ("UTC", "Etc/UTC", "Etc/Unknown")


class DayClock(NamedTuple):
    date: datetime.date
    zone: str = ""  # such as Europe/Zurich or +01:00. Blank while nobody has said, which counts as UTC

    @property
    def tzinfo(self) -> datetime.tzinfo:
        return zone_named(self.zone or "UTC")

    def minute_at(self, seconds: float) -> float:
        """Of a moment in seconds since 1970. It is negative before the day, and past 1,440 after it."""
        local = datetime.datetime.fromtimestamp(seconds, self.tzinfo)
        return (local - self.moment_at(0)).total_seconds() / 60

    def moment_at(self, minute: float) -> datetime.datetime:
        midnight = datetime.datetime.combine(self.date, datetime.time(), self.tzinfo)
        return midnight + datetime.timedelta(minutes=minute)


def zone_named(name: str) -> datetime.tzinfo:
    try:
        if name[:1] in ("+", "-"):
            return datetime.timezone(datetime.datetime.strptime(name, "%z").utcoffset() or datetime.timedelta())
        return ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        raise InputError(f'"{name}" is no time zone. Write one such as Europe/Zurich, or +01:00.') from None


def likely_zone(browsers: str | None = None) -> str:
    """The browser's, or else this computer's. Blank for UTC, as on a server that nobody has set to a zone."""
    try:
        name = browsers or get_localzone_name() or ""
        zone_named(name)
    except (LookupError, ValueError):
        offset = datetime.datetime.now().astimezone()
        name = f"{offset:%z}" if offset.utcoffset() else ""
    return "" if name in _NEVER_SET else name
