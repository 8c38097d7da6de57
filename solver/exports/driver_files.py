"""A zip with each vehicle's sheet as its own file, so that a driver is sent no other driver's customers."""

import io
from zipfile import ZIP_DEFLATED, ZipFile

from solver.exports import driver_sheets
from solver.exports.handout import Handout
from solver.files.names import distinct, file_stem


def build(handout: Handout) -> bytes:
    vehicles = [schedule.vehicle.id for schedule in handout.plan.schedules]
    stems = distinct((file_stem(vehicle, "vehicle") for vehicle in vehicles), pattern="{}_{}")
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for vehicle, stem in zip(vehicles, stems, strict=True):
            archive.writestr(f"{stem}.html", driver_sheets.build(handout.only([vehicle])))
    return content.getvalue()
