"""A day's delivery date: the usual one for a new day, and how it is written."""

import datetime

TOMORROW_FROM_HOUR = 15  # a day that is begun this late is planned for the next morning


def usual_date(now: datetime.datetime | None = None, taken: datetime.date | None = None) -> datetime.date:
    """`taken` is the date of the day that the new one follows."""
    now = now or datetime.datetime.now()
    date = now.date() + datetime.timedelta(days=now.hour >= TOMORROW_FROM_HOUR)
    return date + datetime.timedelta(days=date == taken)


def date_text(date: datetime.date) -> str:
    """`Mon 3 May 2027`, which no country misreads."""
    return f"{date:%a} {date.day} {date:%b} {date.year}"


def usual_name(date: datetime.date) -> str:
    return f"Deliveries {date_text(date)}"


def dated_title(name: str, date: datetime.date) -> str:
    """The heading of a day's sheets."""
    return name if date_text(date) in name else " · ".join(filter(None, [name, date_text(date)]))
