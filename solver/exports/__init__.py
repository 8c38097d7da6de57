"""What a chosen plan can be handed out as."""

from dataclasses import dataclass
from importlib import import_module

from solver.exports.handout import Handout
from solver.model import InputError

__all__ = ["EXPORTS", "Export", "Handout"]


@dataclass(frozen=True)
class Export:
    label: str
    about: str
    file_name: str
    mime: str
    module: str  # of this package; it has `build(handout) -> bytes`, and is loaded only when asked for
    needs_degrees: bool = False

    def suits(self, handout: Handout) -> bool:
        return handout.day.geographic or not self.needs_degrees

    def build(self, handout: Handout) -> bytes:
        if not self.suits(handout):
            raise InputError(f"{self.label} needs latitude and longitude, and this day is in x and y.")
        return import_module(f"{__name__}.{self.module}").build(handout)


_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

# fmt: off
EXPORTS = {
    "sheets": Export("Driver sheets", "One vehicle a page. Open it to print it, or read it on a phone.",
                     "driver-sheets.html", "text/html", "driver_sheets"),
    "drivers": Export("A file per driver", "Each vehicle's own sheet, to send to its driver's phone.",
                      "driver-sheets.zip", "application/zip", "driver_files"),
    "xlsx": Export("Excel workbook", "A summary, every order, and a sheet per vehicle.",
                   "plan.xlsx", _XLSX, "workbook"),
    "csv": Export("CSV", "One row an order, with the extra columns of your upload.",
                  "plan.csv", "text/csv", "order_rows"),
    "json": Export("JSON", "The plan with every time and cost, for other programs.",
                   "plan.json", "application/json", "plan_json"),
    "map": Export("Offline map", "One file that opens in any browser, with no internet.",
                  "map.html", "text/html", "offline_map"),
    "geojson": Export("GeoJSON", "Routes and stops, for GIS tools.",
                      "routes.geojson", "application/geo+json", "geojson", needs_degrees=True),
    "gpx": Export("GPX", "Routes and stops, for satnavs.",
                  "routes.gpx", "application/gpx+xml", "gpx", needs_degrees=True),
}
# fmt: on
