"""The manual agrees with the program, and its links lead somewhere."""

import re

import pytest

import fleetfront as ff
from solver.cli import COMMANDS
from solver.model.clock import clock_text
from tests.test_interface import ROOT, flags_of

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def flags_in(page):
    return set(re.findall(r"`(--[a-z-]+)", text_of(page)))


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_manual_names_every_flag_and_no_other(capsys):
    offered = {command: set(flags_of(command, capsys)) for command in ("", *COMMANDS)}
    described = flags_in("docs/command-line.md") - {"--help"}
    assert offered.pop("compare") - described - flags_in("docs/compare.md") == set()
    assert set().union(*offered.values()) == described


def test_the_example_of_the_rules_has_its_stated_times_and_cost(tmp_path):
    text, files = text_of("docs/rules.md"), [tmp_path / "orders.csv", tmp_path / "vehicles.csv"]
    for file, table in zip(files, re.findall(r"```csv\n(.*?)```", text, re.DOTALL), strict=True):
        file.write_text(table)
    day = ff.read_day(*files, (0, 0), rush_hours="07:00-09:00=1.5")
    (van,) = ff.price_plan(ff.Problem(day, ff.StraightLines(day)), [ff.Route("Van", (("bakery", "school"),))]).schedules
    (bakery, school), (lunch,) = van.deliveries, van.breaks
    times = van.depart_min, bakery.arrive_min, school.arrive_min, lunch.start_min, school.start_min, van.end_min
    assert list(map(clock_text, times)) == re.findall(r"^\| (\d\d:\d\d) ", text, re.MULTILINE)
    assert f"{van.distance_cost:.2f} for {van.km:g} km, plus {van.wage_cost:.2f} for" in text
    assert not van.faults


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors_of(target), f"{name}#{anchor}"
