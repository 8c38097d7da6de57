"""How money and distances are shown. The model itself always counts in kilometres, and in no named currency."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import msgspec

from solver.files.atomic import make_folder, write_whole
from solver.files.folders import data_folder
from solver.model import InputError
from solver.model.unserved import PRICE_WORDS

KM_PER_MILE = 1.609344
MOST_SIGN_LETTERS = 5
_FILE_NAME = "display.json"
_KM = re.compile(r"(?<=\s)(\d[\d,]*(?:\.\d+)?) km(?![/\w])")
_PRICE = re.compile(rf"(?<={re.escape(PRICE_WORDS)})\d+(?:\.\d+)?(?=\.(?:\s|$))")


@dataclass(frozen=True)
class Units:
    currency: str = ""  # a sign such as €, or letters such as kr
    miles: bool = False

    def __post_init__(self) -> None:
        if len(self.currency) > MOST_SIGN_LETTERS or not all(map(_suits_a_sign, self.currency)):
            raise InputError(f"A currency is a sign or up to {MOST_SIGN_LETTERS} letters, such as €, $ or kr.")

    @property
    def distance_unit(self) -> str:
        return "mi" if self.miles else "km"

    def in_distance_unit(self, km: float) -> float:
        return km / KM_PER_MILE if self.miles else km

    def distance(self, km: float, decimals: int = 1) -> str:
        return f"{self.in_distance_unit(km):,.{decimals}f} {self.distance_unit}"

    def money(self, amount: float, decimals: int = 2) -> str:
        """A sign stands before the figure, and letters after it: `€12.50`, `12.50 kr`."""
        before, after = self.around_money
        minus = "-" if round(amount, decimals) < 0 else ""
        return f"{minus}{before}{abs(amount):,.{decimals}f}{after}"

    def retold(self, sentence: str) -> str:
        """One of the model's sentences, in these units.

        It reads the sentence, since those of the road engine and of earlier releases' files have no fields.
        The kilometres stay in brackets, because the tables that set a limit count in them.
        """
        if self.miles:
            sentence = _KM.sub(lambda km: f"{self.distance(float(km[1].replace(',', '')))} ({km[0]})", sentence)
        return _PRICE.sub(lambda price: self.money(float(price[0])), sentence) if self.currency else sentence

    @property
    def around_money(self) -> tuple[str, str]:
        """What is written before an amount, and after it."""
        if not self.currency or _is_currency_symbol(self.currency[-1]):
            return self.currency, ""
        return "", f"\N{NO-BREAK SPACE}{self.currency}"


def saved_units() -> Units:
    """The choice of this installation's users."""
    return _read(data_folder() / _FILE_NAME)


def save_units(units: Units) -> None:
    make_folder(data_folder())
    write_whole(data_folder() / _FILE_NAME, msgspec.json.encode(units))
    _read.cache_clear()


@cache
def _read(path: Path) -> Units:
    # A missing or damaged file only means that nothing is chosen.
    try:
        return msgspec.json.decode(path.read_bytes(), type=Units)
    except (OSError, ValueError, msgspec.DecodeError, InputError):
        return Units()


def _is_currency_symbol(character: str) -> bool:
    return unicodedata.category(character) == "Sc"


def _suits_a_sign(character: str) -> bool:
    """Nothing that means something in HTML or in a template."""
    return character.isalpha() or character in "./" or _is_currency_symbol(character)
