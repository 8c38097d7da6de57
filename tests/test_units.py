import pytest

from solver.files.folders import data_folder
from solver.model import InputError
from solver.store.units import Units, save_units, saved_units


@pytest.mark.parametrize(
    ("currency", "amount", "text"),
    [
        ("", 1234.5, "1,234.50"),
        ("€", 1234.5, "€1,234.50"),
        ("R$", -3, "-R$3.00"),
        ("zł", 3, "3.00\N{NO-BREAK SPACE}zł"),
        ("£", -0.001, "£0.00"),
    ],
)
def test_a_sign_stands_before_the_amount_and_letters_after_it(currency, amount, text):
    assert Units(currency).money(amount) == text


def test_distances_are_converted_to_miles():
    assert (Units().distance(100), Units(miles=True).distance(100)) == ("100.0 km", "62.1 mi")


def test_a_sentence_is_retold_in_the_chosen_units():
    sentence = "It is left out at its price of 14. It drives 1,609.3 km at 5 km/h. A5 km is 14 min late."
    assert Units().retold(sentence) == sentence
    assert Units("£", miles=True).retold(sentence) == (
        "It is left out at its price of £14.00. It drives 1,000.0 mi (1,609.3 km) at 5 km/h. A5 km is 14 min late."
    )


@pytest.mark.parametrize("currency", ["<b>", "{{", "1", "dollars"])
def test_what_is_no_currency_is_refused(currency):
    with pytest.raises(InputError, match="A currency is"):
        Units(currency)


def test_the_choice_is_kept_in_the_data_folder():
    assert saved_units() == Units()
    save_units(Units("€", miles=True))
    assert saved_units() == Units("€", miles=True)


@pytest.mark.parametrize(
    ("stored", "units"),
    [('{"currency": "kr", "miles": true}', Units("kr", True)), ('{"currency": "<b>"}', Units()), ("[", Units())],
)
def test_a_stored_choice_opens_and_a_damaged_one_is_passed_over(stored, units):
    data_folder().mkdir(parents=True, exist_ok=True)
    (data_folder() / "display.json").write_text(stored, encoding="utf-8")
    assert saved_units() == units
