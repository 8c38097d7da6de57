"""Set-up at a shared door does not vanish."""

from solver.cli.inputs import day_from, mended_once_located
from solver.inputs.tables import build_day, check_tables
from solver.inputs.tables.checks import mended
from solver.inputs.tables.splitting import split_orders
from tests.tables.days import day, only

MEND = ["setup-by-place"]


def fixed(tables, names):
    return mended(tables, *names)[0]


def setups(built):
    return [order.setup_min for order in built.orders]


def test_all_orders_at_one_place_get_the_largest_setup():
    first = [{"setup_min": "30"}, {}, {"x": "1.0", "setup_min": "0"}]
    second = [{"x": "0", "y": "0", "setup_min": text} for text in ("2", "7.5")]
    tables = day(*first, *second, {"x": "3"})
    warning = only(check_tables(tables).warnings)
    assert all(words in warning.cause for words in ("rows 1, 2, 3", "30 minutes", "1 more place."))
    report = check_tables(only(warning.fixes).apply(tables))
    assert (setups(report.day), report.warnings) == ([30, 30, 30, 7.5, 7.5, 0], ())


def test_equal_setups_other_places_and_faulty_cells_draw_no_warning():
    assert not check_tables(day({"setup_min": "5"}, {"setup_min": "5.0"}, {"x": "2"}, {"setup_min": "?"})).warnings


def test_the_parts_of_a_split_order_share_the_door_with_its_neighbour():
    tables = day({"demand": "25"}, {"setup_min": "30"}, vehicles=[{"count": "3"}])
    split = split_orders(tables, build_day(tables))
    assert setups(build_day(fixed(split, MEND))) == [30, 30, 30, 30]


def at(address, **cells):
    return {"lat": "", "lon": "", "address": address, **cells}


def test_one_address_is_one_place_before_it_is_looked_up():
    tables = day(at("1 High St", setup_min="9"), at("1  high st"), at("2 High St"), depot=(51.75, -1.26))
    assert fixed(tables, MEND).order_table.column("setup_min") == ["9", "9", ""]


def test_two_spellings_are_one_place_once_they_are_found(capsys):
    tables = fixed(day(at("1 High St", setup_min="9"), at("High Street 1"), depot=(51.75, -1.26)), MEND)
    assert capsys.readouterr().err == ""
    located = tables.with_places({0: (51.7, -1.2), 1: (51.7, -1.2)})
    assert setups(day_from(located)) == [9, 0] and "--mend setup-by-place" in capsys.readouterr().err
    assert setups(day_from(mended_once_located(located, MEND))) == [9, 9] and "Warning" not in capsys.readouterr().err
