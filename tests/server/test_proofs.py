"""What `POST …/proofs` keeps, and what it refuses."""

import io

import pytest
from PIL import ExifTags, Image

from solver.planner.live import proofs
from solver.planner.live.proofs import written_anew
from tests.server.serving import a_picture


def send(client, office, path, body, vehicle="red"):
    return client.post(f"/d/{office.token(vehicle)}/proofs/{path}", body)


def test_a_photo_is_turned_upright_and_keeps_nothing_but_its_pixels(client, office):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6  # to be turned clockwise
    exif[ExifTags.Base.Artist] = "secret"
    sideways, file = Image.new("RGB", (2000, 1000), "white"), io.BytesIO()
    sideways.paste("black", (0, 0, 1000, 1000))
    sideways.save(file, "JPEG", exif=exif, comment="secret", xmp=b"secret")
    assert send(client, office, "1/photo", file.getvalue() + b"<script>secret").status == 200
    (proof,) = office.store.proofs(office.id)
    assert (proof.vehicle, proof.record, proof.kind) == ("red", "1", "photo")
    assert b"secret" not in proof.path.read_bytes()
    with Image.open(proof.path) as kept:
        assert (kept.format, kept.size, dict(kept.getexif())) == ("JPEG", (800, 1600), {})
        assert (kept.getpixel((400, 100)), kept.getpixel((400, 1500))) == ((0, 0, 0), (255, 255, 255))


@pytest.mark.parametrize(
    "how",
    [
        {"kind": "PNG", "mode": "RGBA", "colour": (0, 0, 0, 0)},
        {"kind": "WEBP", "mode": "RGBA", "colour": (0, 0, 0, 0)},
        {"kind": "PNG", "mode": "P", "colour": 0, "transparency": 0},
        {"kind": "PNG", "mode": "LA", "colour": (0, 0), "size": (5000, 1)},
        {"kind": "JPEG", "mode": "CMYK", "colour": (0, 0, 0, 0)},
    ],
)
def test_a_signatures_clear_ground_becomes_white(how):
    assert Image.open(io.BytesIO(written_anew(a_picture(**how)))).getpixel((0, 0)) == (255, 255, 255)


def test_the_first_proof_of_a_kind_stays_and_a_repeat_leaves_no_file(client, office):
    for colour in ("red", "blue"):
        assert send(client, office, "1/photo", a_picture(colour=colour)).status == 200
    for name in ("<i>Müller</i>\0", "Other"):
        assert send(client, office, "1/name", name.encode()).status == 200
    assert send(client, office, "1/name", b"Blue's", "blue").status == 200
    photo, name = office.store.proofs(office.id, "red")
    assert list(office.store.proof_folder(office.id).iterdir()) == [photo.path]
    assert name.text == "<i>Müller</i>"


def test_what_is_no_proof_is_refused_and_leaves_nothing(client, office):
    cut_short = a_picture(size=(400, 300))[:900]
    for body in (b"", b"<svg onload='x()'/>", cut_short, a_picture("GIF"), a_picture("TIFF"), a_picture("EPS")):
        assert send(client, office, "1/photo", body).refusal == (415, "not_a_picture")
    many_pixels = a_picture("PNG", (8000, 7000), "1", 0)
    assert len(many_pixels) < 100_000
    assert send(client, office, "1/signature", many_pixels).refusal == (413, "too_large")
    for path, body in (("1/video", b"x"), ("1/name", b"\xff"), ("1/note", b" "), ("%00/name", b"x")):
        assert send(client, office, path, body).refusal == (400, "bad_request")
    assert send(client, office, "1/note", b"x" * 1001).status == 413
    assert not office.store.proofs(office.id) and not office.store.proof_folder(office.id).exists()


def test_a_route_takes_only_so_many_proofs(client, office, monkeypatch):
    monkeypatch.setattr(proofs, "PROOFS_A_DRIVER", 1)
    monkeypatch.setattr(proofs, "PROOFS_AN_ORDER", 1)
    assert [send(client, office, f"{tap}/note", b"x").status for tap in (1, 2, 3, 4, 5, 4)] == [200] * 4 + [413, 200]
    assert send(client, office, "5/note", b"x", "blue").status == 200
