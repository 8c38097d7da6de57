"""Generates the regional sample: `python data/regional/generate.py`. No customer or driver in it is real.

A wholesaler with two depots in the Po valley. Its drivers are paid by the hour and take breaks, one starts from home,
shops close for lunch and hand back crates, and a few orders are collected from a supplier or may go by parcel service.
"""

import csv
import math
import random
from pathlib import Path

SEED = 11
CUSTOMERS = 72
KM_A_DEGREE = 111.2

Row = dict[str, object]

# Each town's place, and its share of the orders. The plain is flat and inland, so no made-up place falls in the sea.
TOWNS = {
    "Cremona": (45.133, 10.022, 4),
    "Parma": (44.801, 10.328, 5),
    "Piacenza": (45.052, 9.693, 3),
    "Fidenza": (44.866, 10.061, 2),
    "Casalmaggiore": (44.986, 10.415, 2),
    "Crema": (45.363, 9.685, 1),
    "Asola": (45.221, 10.413, 1),
}
SPREAD_KM = 2.5
SHOP_HOURS = {"window_start": "08:30", "window_end": "12:30", "window2_start": "15:00", "window2_end": "18:30"}
# Each trade's least and greatest load in kg, its minutes of service, and its other cells.
TRADES: dict[str, tuple[int, int, int, Row]] = {
    "Grocer": (60, 220, 10, SHOP_HOURS),
    "Wine shop": (30, 120, 8, SHOP_HOURS | {"not_vehicle": "Truck", "notes": "Narrow street"}),
    "Restaurant": (40, 140, 8, {"window_start": "09:00", "window_end": "12:00"}),
    "Hotel": (80, 260, 12, {"window_start": "07:30", "window_end": "15:00"}),
    "Office": (5, 25, 4, {"window_start": "09:00", "window_end": "17:00", "skip_cost": 14}),
    "Bar": (30, 110, 8, {"window_start": "14:00", "window_end": "17:30"}),
}
ORDER_COLUMNS = [
    *("id", "name", "lat", "lon", "demand", "service_min", "window_start", "window_end", "notes"),
    *("window2_start", "window2_end", "setup_min", "pickup", "collect_at", "depot", "ready_at", "skip_cost"),
    "not_vehicle",
]
DEPOTS = """\
id,name,lat,lon
Cremona,Cremona depot,45.151,9.985
Parma,Parma depot,44.832,10.312
Home,A driver's home,44.921,9.912
"""
VEHICLES = """\
id,count,capacity,speed_kmh,cost_per_km,late_cost_per_min,fixed_cost,shift_start,shift_end,max_trips,reload_min,\
depot,start_place,end_place,cost_per_hour,overtime_after_h,overtime_per_hour,max_hours,max_km,\
break_min,break_from,break_until,break_after_h,starts_loaded,ends_loaded
North van,2,1200,48,0.4,1,30,07:00,19:00,2,20,Cremona,,,19,8,10,10,,30,11:30,12:30,,,
South van,1,1200,48,0.4,1,30,07:00,19:00,2,20,Parma,,,19,8,10,10,,30,11:30,12:30,,,
Electric,1,800,42,0.15,1,20,07:00,19:00,2,20,Parma,,,19,8,10,10,140,30,11:30,12:30,,,
Truck,1,3500,38,0.7,1,55,06:30,18:00,1,,Cremona,,,22,8,11,10,,45,,,4.5,,
Courier,1,900,60,0.75,1,15,08:00,18:00,2,20,Cremona,Home,Home,27,,,9,,30,,,6,yes,yes
"""


def _place(rng: random.Random, town: str) -> Row:
    lat, lon, _ = TOWNS[town]
    lat += rng.gauss(0, SPREAD_KM) / KM_A_DEGREE
    lon += rng.gauss(0, SPREAD_KM) / KM_A_DEGREE / math.cos(math.radians(lat))
    return {"lat": round(lat, 5), "lon": round(lon, 5)}


def _customer(rng: random.Random, number: int) -> Row:
    town = rng.choices(list(TOWNS), [share for _, _, share in TOWNS.values()])[0]
    trade = rng.choice(list(TRADES))
    least, most, service, cells = TRADES[trade]
    row: Row = {"id": number, "name": f"{trade} {number}, {town}", "demand": rng.randint(least, most)}
    row |= _place(rng, town) | {"service_min": service, "setup_min": 4} | cells
    if trade in ("Grocer", "Restaurant") and rng.random() < 0.4:
        row |= {"pickup": rng.randint(10, 60), "notes": "Take back the empty crates"}
    if trade == "Hotel" and rng.random() < 0.5:
        row["depot"] = "Parma" if town in ("Parma", "Fidenza", "Casalmaggiore") else "Cremona"
    if trade == "Grocer" and rng.random() < 0.15:
        row["ready_at"] = "10:00"
    return row


def orders() -> list[Row]:
    rng = random.Random(SEED)
    rows = [_customer(rng, number) for number in range(1, CUSTOMERS + 1)]
    for number, (supplier, buyer) in enumerate([("Fidenza", "Parma"), ("Piacenza", "Cremona")] * 2, start=1):
        rows.append({"id": f"C{number}", "name": f"Dairy {number}, {supplier}", "service_min": 10})
        rows[-1] |= _place(rng, supplier)
        rows.append(
            {"id": f"D{number}", "name": f"Deli {number}, {buyer}", "service_min": 8, "collect_at": f"C{number}"}
        )
        rows[-1] |= _place(rng, buyer) | {"demand": rng.randint(40, 120)}
    return rows


def write(folder: Path) -> None:
    with (folder / "orders.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, ORDER_COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(orders())
    (folder / "vehicles.csv").write_text(VEHICLES, encoding="utf-8", newline="")
    (folder / "depots.csv").write_text(DEPOTS, encoding="utf-8", newline="")


if __name__ == "__main__":
    write(Path(__file__).parent)
