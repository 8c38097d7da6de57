"""The pages' texts in each language. The catalogues are read as they are, so nobody has to compile them."""

from functools import cache
from pathlib import Path

from babel import Locale, UnknownLocaleError
from babel.messages.pofile import read_po

LANGUAGES = {"en": "English", "zh": "中文", "es": "Español", "de": "Deutsch", "fr": "Français"}
LOCALES = Path(__file__).with_name("locales")
_MOST_TAGS = 20


@cache
def catalogue(language: str) -> dict[str, str]:
    """By the English text."""
    if language == "en":
        return {}
    with (LOCALES / f"{language}.po").open("rb") as file:
        return {str(message.id): str(message.string) for message in read_po(file) if message.id}


def translated(language: str, text: str, **values: object) -> str:
    return (catalogue(language).get(text) or text).format(**values)


def chosen_locale(accept_language: str, chosen: str = "") -> Locale:
    """The first of the browser's that the pages speak, with its country's way to write dates and times."""
    tags = [part.partition(";")[0].strip() for part in accept_language.split(",")[:_MOST_TAGS]]
    for tag in tags:
        language = tag.partition("-")[0].lower()
        if language in LANGUAGES and (chosen not in LANGUAGES or language == chosen):
            try:
                return Locale.parse(tag, sep="-")
            except (ValueError, UnknownLocaleError):
                return Locale(language)
    return Locale(chosen) if chosen in LANGUAGES else Locale("en", "GB")
