"""What the driver's page and the customer's are told, and the texts that they use."""

import json
import re
from string import Formatter

import msgspec
import pytest
from babel.messages.extract import extract_from_dir

from solver.inputs.tables import build_day
from solver.inputs.tables.splitting import split_orders
from solver.planner import editing, late_changes
from solver.planner.live.customer_links import customer_links
from solver.planner.live.customer_view import Status, customer_view
from solver.planner.live.driver_view import driver_view
from solver.server.pages.files import files
from solver.server.pages.translations import LANGUAGES, LOCALES, catalogue, chosen_locale
from tests.live.days import Office
from tests.live.town import ORDERS, TownOffice, town
from tests.planner.days import report


def view_of(office, vehicle="red"):
    return json.loads(msgspec.json.encode(driver_view(office.store, office.store.day(office.id), vehicle)))


def test_a_driver_gets_the_own_route_and_nothing_else(client):
    office = TownOffice()
    office.tap("08:30 blue failed f", note="blue's own note")
    answer = client.get(f"/d/{office.token('red')}/route")
    steps = answer.json["route"]["steps"]
    ids = ["start 1", "order a", "order b", "order c", "reload 1", "order d", "return 1"]
    assert [(step["id"], step["stretch"]) for step in steps] == list(zip(ids, [0, 0, 0, 0, 1, 1, 2], strict=True))
    assert steps[1]["extras"] == [["Gate code", "4136"]] and steps[1]["windows"] == [[480, 600]]
    assert [number for _, number in steps[2]["dial"]] == ["+41795550102", "+41795550103"]
    others = ["blue", "North Garage", "River Inn", "secret-margin", "cost", office.id]
    tokens = [link.token for link in office.store.links(office.id)]
    assert [secret for secret in others + tokens if secret in answer.text] == []


def test_a_driver_learns_what_is_taken_back_and_what_others_have_delivered():
    office = TownOffice()
    wrong = office.tap("08:20 red done b")
    office.tap("08:21 red mistake", corrects=wrong)
    right = office.tap("08:22 red done a")
    office.tap("08:30 blue failed b")
    others = office.tap("08:40 blue done c")
    view = view_of(office)
    assert [report["id"] for report in view["reports"]] == [right]
    assert (view["taken_back"], view["served_by_others"]) == ([wrong], ["c"])
    office.tap("08:41 blue mistake", corrects=others)
    assert view_of(office)["served_by_others"] == []


def test_a_drivers_late_tap_replaces_what_the_office_has_filled_in():
    office = Office()
    office.it_is("08:45")
    report(office.planner, "08:41 red done b")
    office.follow()
    office.tap("08:12 red failed a")
    assert [each["event"] for each in view_of(office)["reports"] if each["order"] == "a"] == ["failed"]


def test_cancelled_goods_stay_aboard_and_a_route_can_become_empty():
    office = TownOffice()
    office.cancel("f")
    office.cancel("g")
    office.tap("08:00 red left")
    office.follow()
    office.cancel("c")
    office.publish()
    assert [goods["order"] for goods in view_of(office)["route"]["strays"]] == ["c"]
    assert view_of(office, "blue")["route"]["steps"] == []


def test_the_office_hears_only_of_publications_that_the_driver_has_confirmed(client):
    office = TownOffice()
    office.publish()
    token = office.token("red")
    for asked, seen in (("", 0), ("1", 1), ("0", 1), ("x", 1), ("9" * 5000, 1), ("7", 2)):
        assert client.get(f"/d/{token}/route?seen={asked}").status == 200
        assert office.store.link(token)[0].seen_version == seen


def test_the_drivers_page_with_all_that_it_loads_is_under_150_kb_even_uncompressed(client):
    orders = {chr(0x100 + number): ORDERS["a"] | {"window_end": 1400} for number in range(40)}
    office = TownOffice(town("".join(orders), "", orders))
    link = f"/d/{office.token('red')}"
    page = client.get(link)
    loaded = set(re.findall(r'"\.\.(/static/[^"]+)"', page.text))
    imported = {name for text in files().by_name.values() for name in re.findall(r'from "\./(.+)"', text)}
    assert imported <= {path.rpartition("/")[2] for path in loaded}
    answers = [page, *map(client.get, [*loaded, "/d/worker.js", f"{link}/route"])]
    assert {answer.status for answer in answers} == {200}
    assert sum(len(answer.body) for answer in answers) < 150_000


def told(office, order):
    return customer_view(office.store, office.store.day(office.id), order, lambda: office.live, office.now)


def test_a_customer_is_told_only_what_is_known():
    office = Office()
    office.it_is("07:00")
    planned = told(office, "b")
    assert planned.status is Status.PLANNED
    assert planned.span.begins <= office.clock.moment_at(510) <= planned.span.ends
    assert planned.span.chance == office.live.forecasts["b"].chance

    for words, status in (
        ("08:00 red left", Status.ON_ITS_WAY),
        ("08:20 red arrived b", Status.ARRIVED),
        ("08:35 red arrived a", Status.ON_ITS_WAY),
        ("08:55 red failed b", Status.FAILED),
        ("09:00 red retry b", Status.ON_ITS_WAY),
        ("09:01 red stopped", Status.NO_WORD),
        ("09:10 red resumed", Status.ON_ITS_WAY),
        ("09:30 red done b", Status.DELIVERED),
        ("09:31 red mistake b", Status.ON_ITS_WAY),
    ):
        office.tap(words)
        office.it_is(words[:5])
        view = told(office, "b")
        assert (view.status, view.span is not None) == (status, status is Status.ON_ITS_WAY), words

    assert told(office, "d").status is Status.NO_WORD, "its time has passed, and blue has said nothing"
    office.store.close(office.id, 600)
    assert told(office, "c").status is Status.NO_WORD


def test_no_time_is_promised_once_a_driver_who_did_report_has_long_been_silent():
    office = Office()
    office.tap("08:00 red left")
    for clock, status, exported in (("08:50", Status.ON_ITS_WAY, "planned"), ("09:30", Status.NO_WORD, "not reported")):
        office.it_is(clock)
        link = next(each for each in customer_links(office.store, office.live, "") if each.order.id == "c")
        assert (told(office, "c").status, link.status) == (status, exported)
    office.tap("09:30 red done a")
    assert told(office, "c").span


def test_a_time_that_the_office_has_only_filled_in_is_not_told():
    office = Office()
    office.it_is("08:45")
    report(office.planner, "08:41 red done b")
    office.follow()
    filled_in, reported = told(office, "a"), told(office, "b")
    assert (filled_in.status, filled_in.reported_at) == (Status.DELIVERED, None)
    assert reported.reported_at == office.clock.moment_at(521)


def test_an_order_that_is_split_after_its_link_went_out_is_not_called_cancelled():
    office = TownOffice()
    office.it_is("08:00")
    office.reword("e", demand=600)
    tables = office.work.tables
    office.planner.do(late_changes.edit_tables, split_orders(tables, build_day(tables)))
    office.planner.do(editing.fit)
    office.publish()
    assert told(office, "e").status is Status.IN_PARTS


def test_goods_of_a_later_trip_are_not_on_their_way():
    office = TownOffice()
    office.tap("08:10 red left")
    office.it_is("08:11")
    office.follow()
    office.cancel("g")
    office.publish()
    statuses = [Status.ON_ITS_WAY, Status.PLANNED, Status.NOT_PLANNED, Status.CANCELLED]
    assert [told(office, order).status for order in "adeg"] == statuses


def test_a_customers_page_names_nobody_else_and_keeps_text_as_text(client):
    office = TownOffice(firm="<b>Town</b> {{7*7}}")
    office.tap("08:00 red failed a", note="Dog in the yard")
    page = client.get(f"/c/{office.token('b')}", {"Accept-Language": "it, de-CH;q=0.8"}).text
    assert "&lt;b&gt;Town&lt;/b&gt; {{7*7}}" in page and "Auftrag b" in page and "KI-Modell" in page
    assert re.search(r"etwa \d+\s%", page)
    page += client.get(f"/c/{office.token('a')}?lang=en").text
    assert "We could not deliver it" in page
    private = [r"\bred\b", "Driver One", "0100 200", "Dog", "Bakery", "Back door", r"47\.1", "4136"]
    assert [secret for secret in private if re.search(secret, page)] == []


@pytest.mark.parametrize(
    ("header", "chosen", "locale"),
    [
        ("en-US,en;q=0.9", "", "en_US"),
        ("pt-BR, ES-mx;q=0.5", "", "es_MX"),
        ("de-CH,fr-CH", "fr", "fr_CH"),
        ("de-CH", "zh", "zh"),
        ("fr-../../x", "../de", "fr"),
        ("", "", "en_GB"),
    ],
)
def test_the_language_is_the_chosen_one_or_the_browsers(header, chosen, locale):
    assert str(chosen_locale(header, chosen)) == locale


@pytest.mark.parametrize("language", sorted(LANGUAGES.keys() - {"en"}))
def test_no_catalogue_lacks_a_text_or_a_placeholder(language):
    methods = [("*.py", "python"), ("static/*.js", "javascript"), ("templates/*.html", "jinja2.ext:babel_extract")]
    options = {"static/*.js": {"parse_template_string": True, "jsx": False}}
    used = {found[2] for found in extract_from_dir(LOCALES.parent, methods, options, {"t": None, "N_": None})}
    assert set(catalogue(language)) == used

    def placeholders(text):
        return sorted(name for _, name, _, _ in Formatter().parse(text) if name is not None)

    for english, text in catalogue(language).items():
        assert text and placeholders(text) == placeholders(english), english
