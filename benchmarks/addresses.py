"""How many of an extract's own addresses are found again after they have been retyped.

python -m benchmarks.addresses --extract CITY.osm.pbf
"""

import argparse
import os
import random
import re
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import osmium
from anyascii import anyascii

from solver.inputs.addresses.gazetteer import open_gazetteer
from solver.model import Point
from solver.travel.extracts import add_extract_file
from solver.travel.straight import great_circle_km

RIGHT_KM = 0.1
_SHORT = {
    "stra(ss|ß)e": "str.", "gasse": "g.", "platz": "pl.", "sankt": "St.", "doktor": "Dr.", "street": "St",
    "road": "Rd", "avenue": "Ave", "boulevard": "Bd", "katu": "k.", "tie": "t.", "gatan": "g.", "straat": "str",
}  # fmt: skip


class Address(NamedTuple):
    street: str
    number: str
    postcode: str
    town: str
    place: Point


def addresses_in(extract: Path) -> list[Address]:
    """Read apart from the product's own scan, with one place for each distinct address."""
    found = {}
    for item in osmium.FileProcessor(extract).with_locations().with_filter(osmium.filter.KeyFilter("addr:street")):
        nodes = [item] if isinstance(item, osmium.osm.Node) else getattr(item, "nodes", [])
        points = [(node.lat, node.lon) for node in nodes if node.location.valid()]
        if points and "addr:housenumber" in item.tags:
            tags = tuple(item.tags.get(f"addr:{key}") or "" for key in ("street", "housenumber", "postcode", "city"))
            lat, lon = (sum(axis) / len(points) for axis in zip(*points, strict=True))
            found[tags] = Address._make([*tags, (lat, lon)])
    return list(found.values())


def retyped(address: Address, rng: random.Random) -> str:
    """Case, accents, abbreviations, word order, punctuation and a missing postcode, each by chance."""
    street, number = address.street, rng.choice(re.split(r"[;,] *", address.number))
    if rng.random() < 0.5:
        for long, short in _SHORT.items():
            street = re.sub(rf"{long}\b", short, street, flags=re.IGNORECASE)
    if rng.random() < 0.3:
        street, number = street.replace("-", " "), re.sub(r"(\d)([a-zA-Z])", r"\1 \2", number)
    line = f"{number} {street}" if rng.random() < 0.25 else f"{street} {number}"
    town = f"{address.postcode if rng.random() < 0.6 else ''} {address.town}".strip()
    parts = [part for part in ((town, line) if rng.random() < 0.15 else (line, town)) if part]
    text = rng.choice([", ", ", ", " ", " ,  "]).join(parts)
    if rng.random() < 0.5:
        spelt_out = text.translate({ord("ä"): "ae", ord("ö"): "oe", ord("ü"): "ue"})
        text = anyascii(rng.choice([text, spelt_out]))
    return rng.choice([text, text.lower(), text.upper()])


def mistyped(address: Address, rng: random.Random) -> str:
    """As `retyped`, with one letter of the street dropped, doubled or swapped with the next."""
    street, at = address.street, rng.randrange(1, max(2, len(address.street) - 1))
    slip = rng.choice([street[at + 1 : at + 2], street[at] + street[at : at + 2], street[at : at + 2][::-1]])
    return retyped(address._replace(street=street[:at] + slip + street[at + 2 :]), rng)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--extract", type=Path, required=True)
    parser.add_argument("--draws", type=int, default=10, help="how many times 200 addresses are drawn")
    parser.add_argument("--show", action="store_true", help="print every address that is not simply found")
    args = parser.parse_args()
    everything = addresses_in(args.extract)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FLEETFRONT_DATA_DIR"] = folder
        began = time.process_time()
        gazetteer = open_gazetteer(add_extract_file(args.extract))
        print(f"{len(everything):,} distinct addresses, indexed in {time.process_time() - began:.1f} s of CPU")
        ways: tuple[Callable[[Address, random.Random], str], ...] = (retyped, mistyped)
        for retype in ways:
            draws, began = [], time.process_time()
            for seed in range(args.draws):
                rng, outcomes = random.Random(seed), Counter[str]()
                for address in rng.sample(everything, min(200, len(everything))):
                    match = gazetteer.find(text := retype(address, rng))
                    right = match.place and great_circle_km(match.place, address.place) <= RIGHT_KM
                    outcome = match.status + ("" if right or not match.place else ", wrong place")
                    outcomes[outcome] += 1
                    if args.show and outcome != "found":
                        print(f"  {outcome}: {text} -> {match.label}. {match.doubt}")
                draws.append(outcomes)
            total = sum(draws, Counter[str]())
            each_ms = (time.process_time() - began) / total.total() * 1000
            worst = min(draw["found"] / draw.total() for draw in draws)
            print(f"{retype.__name__}: {total.total()} addresses, {each_ms:.1f} ms each; worst draw {worst:.1%} found")
            for outcome in ("found", "doubtful", "doubtful, wrong place", "missing", "found, wrong place"):
                print(f"  {outcome:<22}{total[outcome]:>5}  {total[outcome] / total.total():.1%}")


if __name__ == "__main__":
    main()
