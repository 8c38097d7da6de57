"""Generates the city sample: `python data/city/generate.py`. No customer in it is real.

Small electric vans are cheap but slow, and couriers quick but expensive, so cost and time pull apart.
"""

import csv
import math
import random
from pathlib import Path

SEED = 7
ORDERS = 150
CENTRE = (45.4642, 9.1900)  # Milan: flat and inland, so that no made-up place falls in the sea
KM_A_DEGREE = 111.2

# Each district's km east and north of the centre, its spread in km, and its share of the orders.
DISTRICTS = [(0, 0, 2, 3), (-5.5, 3, 1.6, 2), (2, 5, 1.6, 2), (-4.5, -3.5, 1.6, 2), (5, -3, 1.6, 2), (0, 0, 5, 4)]
REACH_KM = (8.5, 6.5)  # east and north of the centre
# Each trade's least and greatest load in kg, its minutes of service, and its windows.
TRADES = {
    "Bakery": (15, 45, 4, [("07:30", "09:30"), ("08:00", "10:00")]),
    "Café": (10, 40, 4, [("08:00", "11:00"), ("09:00", "12:00")]),
    "Grocer": (40, 110, 8, [("08:00", "12:00"), ("10:00", "13:00")]),
    "Restaurant": (25, 80, 6, [("09:30", "11:30"), ("10:00", "12:00")]),
    "Pharmacy": (5, 20, 3, [("09:00", "13:00"), ("12:00", "15:00")]),
    "Office": (5, 35, 5, [("09:00", "17:00"), ("", "")]),
}
NOTES = ["Side entrance", "Ring twice", "Call on arrival", "Take back the empty crates"]
VEHICLES = """\
id,count,capacity,speed_kmh,cost_per_km,late_cost_per_min,fixed_cost,shift_start,shift_end,cost_per_hour
Electric,4,650,17,0.18,0.5,28,07:00,17:00,14
Van,3,1100,24,0.55,0.5,55,07:00,17:00,16
Courier,4,450,34,0.95,0.5,40,07:00,17:00,22
"""


def _place(rng: random.Random) -> tuple[float, float]:
    while True:
        east, north, spread, _ = rng.choices(DISTRICTS, [district[3] for district in DISTRICTS])[0]
        east, north = rng.gauss(east, spread), rng.gauss(north, spread)
        if math.hypot(east / REACH_KM[0], north / REACH_KM[1]) <= 1:
            lat = CENTRE[0] + north / KM_A_DEGREE
            return lat, CENTRE[1] + east / KM_A_DEGREE / math.cos(math.radians(lat))


def orders() -> list[list[object]]:
    rng = random.Random(SEED)
    rows: list[list[object]] = [
        ["id", "name", "lat", "lon", "demand", "service_min", "window_start", "window_end", "notes"]
    ]
    for number in range(1, ORDERS + 1):
        lat, lon = _place(rng)
        trade = rng.choice(list(TRADES))
        least, most, service, windows = TRADES[trade]
        load, window = rng.randint(least, most), rng.choice(windows)
        note = rng.choice(NOTES) if rng.random() < 0.15 else ""
        rows.append([number, f"{trade} {number}", round(lat, 5), round(lon, 5), load, service, *window, note])
    return rows


def write(folder: Path) -> None:
    with (folder / "orders.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(orders())
    (folder / "vehicles.csv").write_text(VEHICLES, encoding="utf-8", newline="")


if __name__ == "__main__":
    write(Path(__file__).parent)
