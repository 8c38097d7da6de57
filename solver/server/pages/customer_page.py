"""The customer's page, in the customer's language."""

import datetime
from functools import partial
from typing import NamedTuple

from babel import Locale
from babel.dates import format_date, format_time

from solver.exports.direction import isolated
from solver.planner.live.customer_view import CustomerView, Status
from solver.server.pages.files import TEMPLATES, files
from solver.server.pages.translations import LANGUAGES, translated

_STEPS = (Status.PLANNED, Status.ON_ITS_WAY, Status.ARRIVED, Status.DELIVERED)
_MOST_PERCENT = 95  # no simulation makes a promise


class _Card(NamedTuple):
    status: str
    title: str
    words: str = ""
    date: str = ""
    times: tuple[str, ...] = ()
    reached: int = 0  # of the four steps


def customer_page(view: CustomerView, locale: Locale) -> str:
    t = partial(translated, locale.language)
    order = t("Order {order}", order=isolated(view.order))
    as_of = t("As of {time}. This page updates by itself.", time=_time(view.as_of, locale))
    return _page(locale, _card(view, locale), firm=view.firm, order=order, as_of=as_of)


def refusal_page(code: str, locale: Locale) -> str:
    t = partial(translated, locale.language)
    if code == "expired":
        card = _Card("refused", t("This day is over"), t("Please contact us if you have a question."))
    elif code == "unknown_link":
        card = _Card("refused", t("This link does not work"), t("Please contact us if you have a question."))
    else:
        card = _Card("refused", t("We cannot answer just now"), t("This page will try again by itself."))
    return _page(locale, card, firm="", order="", as_of="")


def _page(locale: Locale, card: _Card, **values: str) -> str:
    t = partial(translated, locale.language)
    page = TEMPLATES.get_template("customer.html")
    return page.render(values, card=card, t=t, language=locale.language, languages=LANGUAGES, folder=files().folder)


def _card(view: CustomerView, locale: Locale) -> _Card:
    t = partial(translated, locale.language)
    contact = t("Please contact us if you have a question.")
    title, words = {
        Status.PLANNED: (t("Planned"), ""),
        Status.ON_ITS_WAY: (t("On its way"), ""),
        Status.ARRIVED: (t("The driver has arrived"), ""),
        Status.DELIVERED: (t("Collected") if view.only_collects else t("Delivered"), ""),
        Status.FAILED: (t("We could not collect it") if view.only_collects else t("We could not deliver it"), contact),
        Status.NOT_PLANNED: (t("Not planned for this day"), contact),
        Status.CANCELLED: (t("Cancelled"), contact),
        Status.IN_PARTS: (t("Your order comes in several parts"), t("Ask us for the link of each part.")),
        Status.NO_WORD: (t("No word yet"), t("We have no report from the driver, and no new time.")),
    }[view.status]
    moments = [view.reported_at] if view.reported_at else []
    if view.span:
        moments = [view.span.begins, view.span.ends]
        percent = min(5 * round(20 * view.span.chance), _MOST_PERCENT)
        words = t("We expect to come between these times. The chance of that is about {percent}%.", percent=percent)
    date = format_date(moments[0].date() if moments else view.date, "full", locale)
    reached = _STEPS.index(view.status) + 1 if view.status in _STEPS else 0
    return _Card(view.status, title, words, date, tuple(_time(moment, locale) for moment in moments), reached)


def _time(moment: datetime.datetime, locale: Locale) -> str:
    return format_time(moment.time(), "short", locale=locale)
