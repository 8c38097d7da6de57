"""What earlier releases kept beside the saved days is still there."""

import shutil

import pytest

from solver.files.folders import data_folder
from solver.inputs.addresses import book
from solver.inputs.addresses.match import Answer
from solver.inputs.reading.saved_mappings import recall_mapping
from solver.store.units import Units, saved_units
from tests.files.released_days import SAVED_DAYS
from tests.reading.files import read


@pytest.fixture(params=[1, 2])
def stored_format(request):
    shutil.copytree(SAVED_DAYS / f"format-{request.param}-data-folder", data_folder())
    return request.param


def test_the_address_book_has_its_corrections_and_answers(stored_format):
    assert book.corrections() == {"12 Mühle Street": (47.15, 9.51)}
    assert book.cached_answer("http://geocoder.invalid", "3 Mill Lane") == [Answer("3 Mill Lane, Town", (47.1, 9.5))]


def test_the_columns_are_remembered(stored_format):
    reading = read("Ref,x,y,Boxes,Slot,Gate\n2,5,6,1,09:00-11:00,south\n")
    assert recall_mapping(reading) == {"Boxes": "volume", "Gate": "notes"}


def test_the_currency_and_miles_are_remembered(stored_format):
    assert saved_units() == (Units("€", miles=True) if stored_format == 2 else Units())
