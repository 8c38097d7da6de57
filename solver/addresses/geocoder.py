"""The operator's geocoder, through geopy: asked slowly, and never twice for one address."""

import inspect
import json
from collections.abc import Mapping
from functools import cache
from typing import Any
from urllib.parse import urlsplit

from geopy import exc
from geopy.extra.rate_limiter import RateLimiter
from geopy.geocoders import get_geocoder_for_service
from rapidfuzz import fuzz

from solver.addresses import book
from solver.addresses.match import FAR_KM, Candidate, Match
from solver.addresses.numbers import number_key, readings, tagged_keys
from solver.addresses.words import FILLERS, KINDS, NUMBER_WORDS, UNIT_WORDS, key_of, parts_of, words_of
from solver.model import InputError, Point
from solver.travel.configuration import checked_url, host_of
from solver.travel.errors import RoadError
from solver.travel.straight import great_circle_km

_TRIES = 3
_SAME_PLACE_KM = 0.2
# geopy would fall back on these projects' public servers, whose terms rule out bulk look-ups.
_NEED_URL = ("Nominatim", "Photon")
_FAILURES = (
    (exc.GeocoderTimedOut, "did not answer in time"),
    (exc.GeocoderUnavailable, "cannot be reached"),
    (exc.GeocoderQuotaExceeded, "says that we ask too much"),
    ((exc.GeocoderAuthenticationFailure, exc.GeocoderInsufficientPrivileges), "refuses us: check its key and terms"),
)


def open_geocoder(settings: Mapping[str, Any]) -> "Geocoder":
    """One for each set of settings, so that all browsers share its rate."""
    return _opened(json.dumps(settings, sort_keys=True, default=str))


@cache
def _opened(settings: str) -> "Geocoder":
    try:
        return Geocoder(**json.loads(settings))
    except exc.GeocoderNotFound as error:
        raise InputError("The geocoder's service is not one that geopy knows.") from error
    except (TypeError, AttributeError, exc.GeopyError) as error:
        raise InputError(f"The geocoder's settings are wrong: {error}") from error


class Geocoder:
    def __init__(self, service: str = "nominatim", url: str = "", seconds_between: float = 1.0, **options: Any) -> None:
        """`options` go to geopy's class for the service: api_key, timeout, user_agent and so on."""
        kind = get_geocoder_for_service(service)
        if url:
            parts = urlsplit(checked_url(url, "geocoder"))
            options |= {"scheme": parts.scheme, "domain": parts.netloc + parts.path.removesuffix("/search")}
        elif kind.__name__ in _NEED_URL:
            raise InputError(f"The geocoder needs a url: Fleetfront has no default host for {kind.__name__}.")
        if not 0 <= seconds_between <= 3600:
            raise InputError("The geocoder's seconds_between must be from 0 to 3,600.")
        coder = kind(**{"user_agent": "Fleetfront", "timeout": 10} | options)
        self.name = f"{kind.__name__} at {host_of(url)}" if url else kind.__name__
        self._limit = {"limit": 5} if "limit" in inspect.signature(coder.geocode).parameters else {}
        self._ask = RateLimiter(
            coder.geocode,
            min_delay_seconds=seconds_between,
            max_retries=_TRIES - 1,
            error_wait_seconds=2 * seconds_between,
            swallow_exceptions=False,
        )

    def find(self, address: str, near: Point | None = None) -> Match:
        found = book.cached_answer(self.name, address)
        if found is None:
            found = self._fetch(address)
            book.cache_answer(self.name, address, found)
        if not found:
            return Match(doubt="The geocoder does not know it.")

        # Geocoders answer with the street, or the town, when they lack the house; so each answer is read back.
        def doubt(one: Candidate) -> str:
            return _difference(address, one.label)

        if near:
            found.sort(key=lambda one: great_circle_km(near, one.place) > FAR_KM)

        best, *rest = sorted(found, key=lambda one: bool(doubt(one)))
        apart = (one for one in rest if great_circle_km(one.place, best.place) > _SAME_PLACE_KM)
        others = tuple(one for one in apart if doubt(best) or not doubt(one))[:5]
        several = f"It fits {len(others) + 1} places." if others else ""
        return Match(best.place, best.label, doubt(best) or several, others)

    def _fetch(self, address: str) -> list[Candidate]:
        try:
            answers = self._ask(" ".join(address.split()), exactly_one=False, **self._limit) or []
            found = [Candidate(str(one.address), (one.latitude, one.longitude)) for one in answers]
        except exc.GeocoderQueryError:
            return []
        except (exc.GeopyError, ValueError, TypeError, LookupError, AttributeError) as error:
            # geopy's own text may hold the request, and with it the key.
            what = next((text for kind, text in _FAILURES if isinstance(error, kind)), "gives no usable answer")
            raise RoadError(f"The geocoder ({self.name}) {what}. What it found so far is kept.") from None
        return [one for one in found if one.place != (0, 0)]


def _difference(address: str, answer: str) -> str:
    asked, given = words_of(address), words_of(answer)
    numbers = readings(asked, range(0, 1)) if asked and not asked[0].is_number else readings(asked, range(-1, 0))
    numbers = [number for number in numbers if number.value < 1000] or numbers
    theirs = {key for one in readings(given, range(-1, 0)) for key in tagged_keys(one.keys[0])}
    if not numbers:
        return "It has no house number."
    if theirs.isdisjoint(map(number_key, numbers[0].keys)):
        return "The match does not have this house number."
    text, minor = key_of(given), FILLERS | UNIT_WORDS | NUMBER_WORDS
    # Geocoders name the country in its own language, so a last field that follows the town is not compared.
    compared = [word for word in asked if word.field < 2 or word.field < asked[-1].field]
    for part in parts_of(word for word in compared if word.text not in minor):
        if len(part) > 2 and part.isalpha() and fuzz.partial_ratio(part, text) < (100 if part in KINDS else 85):
            return "The match's street or town is not quite the same."
    return ""
