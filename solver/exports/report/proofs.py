"""A day's proofs: the pictures in full as a zip, and small for the workbook."""

import io
import zipfile
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from solver.exports.cells import Cell, Clock
from solver.exports.csv_text import csv_bytes, printable
from solver.exports.report.results import DayReport, LogEntry
from solver.files.names import distinct, file_stem
from solver.store.published import Proof

THUMBNAIL_PX = (200, 120)
_HEADER = ("order", "vehicle", "time", "event", "proof", "text", "file", "remark")


class ListedProof(NamedTuple):
    cells: list[Cell]  # under `_HEADER`
    picture: Path | None
    file: str  # in the zip


def listed_proofs(report: DayReport) -> list[ListedProof]:
    proofs = report.proofs
    stems = distinct((_stem(proof, entry) for proof, entry in proofs), pattern="{}-{}")
    return [_listed(proof, entry, stem) for (proof, entry), stem in zip(proofs, stems, strict=True)]


def _stem(proof: Proof, entry: LogEntry | None) -> str:
    subject = entry.record.order if entry and entry.record.order else proof.vehicle
    return f"{file_stem(subject, 'order')}-{proof.kind}"


def _listed(proof: Proof, entry: LogEntry | None, stem: str) -> ListedProof:
    picture = proof.path if proof.path and proof.path.is_file() else None
    file = f"{stem}.jpg" if picture else ""
    remarks = [entry.remark if entry else "Its tap has not come in."]
    if proof.path and not picture:
        remarks.append("The picture is missing from the data folder.")
    order, time, event = (entry.record.order, Clock(entry.record.time_min), entry.record.kind) if entry else ("",) * 3
    text, remark = printable(proof.text), printable(" ".join(remarks).strip())
    return ListedProof([order, proof.vehicle, time, str(event), proof.kind, text, file, remark], picture, file)


def proofs_zip(report: DayReport) -> bytes:
    """With a list of all the proofs, the written ones too."""
    proofs, content = listed_proofs(report), io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("proofs.csv", csv_bytes(_HEADER, (proof.cells for proof in proofs)))
        for proof in proofs:
            if proof.picture:
                archive.writestr(proof.file, proof.picture.read_bytes())
    return content.getvalue()


def thumbnail(path: Path) -> io.BytesIO | None:
    """None if the file is damaged."""
    small = io.BytesIO()
    try:
        with Image.open(path) as picture:
            picture.thumbnail(THUMBNAIL_PX)
            picture.convert("RGB").save(small, "JPEG", quality=75)
    except OSError:
        return None
    return small
