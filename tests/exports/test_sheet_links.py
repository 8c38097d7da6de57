"""What a sheet links to: navigation apps, phone numbers and the driver's own page."""

import io
from dataclasses import replace
from zipfile import ZipFile, is_zipfile

import pytest

from solver.exports import EXPORTS
from solver.exports.dialling import dialled
from solver.exports.navigation import directions
from solver.exports.qr import qr_svg
from tests.files.busy_day import busy_handout

LINKS = {"Van": "https://vans.example/d/firsttoken", "=Bike/1": "https://vans.example/d/secondtoken"}


def test_links_lead_to_the_place_or_else_to_the_address():
    assert "destination=-33.900000,18.400000&" in directions((-33.9, 18.4), "anywhere")["Google Maps"]
    assert "daddr=A%26B%20St%20%231&" in directions(None, "A&B St #1")["Apple Maps"]
    assert "search?keyword=A%26B%20St%20%231&" in directions(None, "A&B St #1")["Amap"]
    assert directions(None, "") == {}


@pytest.mark.parametrize("by_bike", [False, True])
def test_amap_is_told_the_datum_and_gets_the_longitude_first(by_bike):
    assert "position=116.391200,39.907500&coordinate=wgs84&" in directions((39.9075, 116.3912), "", by_bike)["Amap"]


@pytest.mark.parametrize(
    ("cell", "country", "numbers"),
    [
        ("+41 (0)79 555 01 02", "", "+41795550102"),
        ("0041 (0)79 555 01 02", "", "+41795550102"),
        ("+44 (0)7700 900123", "", "+447700900123"),
        ("+49 (0) 33203 / 55501", "", "+493320355501"),
        ("(+39) 02 5550 1020", "", "+390255501020"),
        ("(0)79 555 01 02", "", "0795550102"),
        ("(212) 555-0102 ext. 4", "", "2125550102,4"),
        ("(212) 555-0102 x102", "us", "+12125550102,102"),
        ("1 (212) 555-0102", "", "12125550102"),
        ("+1 212 555 0102, ext 4", "DE", "+12125550102,4"),
        ("030 5550102 Durchwahl 12", "DE", "+49305550102,12"),
        ("01 55 50 10 20 poste 12", "", "0155501020,12"),
        ("010-55501020转801", "CN", "+861055501020,801"),
        ("１３８５５５０１０２０", "", "13855501020"),
        ("4955501020", "", "4955501020"),
        ("030/5550102", "", "0305550102"),
        ("030 / 5550102", "", "0305550102"),
        ("079 555 01 02/03", "", "0795550102"),
        ("079 555 01 02 (8-12h)", "", "0795550102"),
        ("555 0102 / 555 0103", "", "5550102 5550103"),
        ("555 0102 / 555 0103", "US", "5550102 5550103"),
        ("Shop 044 555 01 02, mobile +41 79 555 01 03", "", "0445550102 +41795550103"),
        ("0795550102 0795550103", "CH", "+41795550102 +41795550103"),
        ("0795550102 0795550103", "", ""),
        ("079 555 01 02", "no such", "0795550102"),
        ("ask at desk 12", "", ""),
        ("", "CH", ""),
    ],
)
def test_a_phone_cell_dials_each_clear_number(cell, country, numbers):
    assert [each.number for each in dialled(cell, country)] == numbers.split()


def files_of(export):
    content = EXPORTS[export].build(replace(busy_handout(), links=LINKS))
    if not is_zipfile(io.BytesIO(content)):
        return [content.decode()]
    with ZipFile(io.BytesIO(content)) as archive:
        return [archive.read(name).decode() for name in archive.namelist()]


def test_a_drivers_file_has_that_drivers_link_and_code_and_no_other():
    for page, own in zip(files_of("drivers"), LINKS.values(), strict=True):
        assert [link for link in LINKS.values() if link in page] == [own]
        assert [link for link in LINKS.values() if qr_svg(link) in page] == [own]


@pytest.mark.parametrize("export", sorted(EXPORTS.keys() - {"sheets", "drivers"}))
def test_no_other_export_holds_a_link(export):
    assert not any("vans.example" in text for text in files_of(export))
