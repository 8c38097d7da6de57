"""Small tables, in which a test writes only the cells that it is about."""

from solver.inputs.tables import DayTables, Table, rush_table

DEPOTS = [{"id": "yard", "x": "0", "y": "0"}, {"id": "east", "x": "9", "y": "0"}]
VAN = {"id": "van", "capacity": "10", "speed_kmh": "30", "cost_per_km": "1", "late_cost_per_min": "1"}


def day(*orders, vehicles=({},), depot=(0, 0), depots=(), rush_hours=""):
    geographic = any("lat" in order for order in orders)
    rows = [order if geographic else {"x": "1", "y": "1"} | order for order in orders or [{}]]
    tables = DayTables(Table.from_records(rows), Table.from_records(VAN | row for row in vehicles), depot, geographic)
    return tables.with_table("depots", Table.from_records(depots)).with_table("rush_hours", rush_table(rush_hours))


def on_globe(*places, depot=(51.75, -1.26)):
    return day(*({"lat": str(lat), "lon": str(lon)} for lat, lon in places), depot=depot)


def only(findings):
    (finding,) = findings
    return finding
