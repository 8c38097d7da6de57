"""Taking a driver's proof. A picture is decoded and written anew, so nothing of the file that was sent is kept."""

import io

from PIL import Image, ImageOps

from solver.planner.live.taps import Refused, checked_id, orders_given_to, plain_text
from solver.store.published import ProofKind, PublishedDay, PublishedStore

PICTURES = ("photo", "signature")
MOST_PIXELS = 50_000_000
LONGEST_SIDE = 1_600
PROOFS_A_DRIVER = 100
PROOFS_AN_ORDER = 8  # on top of those
_FORMATS = ("JPEG", "PNG", "WEBP")  # what browsers write. Pillow's other readers are never run


def take_proof(store: PublishedStore, day: PublishedDay, vehicle: str, tap: str, kind: ProofKind, body: bytes) -> None:
    """Returns once it is on the disk, be it from now or from before. It may overtake its tap. Raises Refused."""
    held = store.proofs(day.id, vehicle)
    if any((proof.record, proof.kind) == (tap, kind) for proof in held):
        return
    most = PROOFS_A_DRIVER + PROOFS_AN_ORDER * len(orders_given_to(store, day, vehicle))
    if len(held) >= most:
        raise Refused("too_large", f"This route is at its limit of {most:,} proofs.")
    if kind in PICTURES:
        store.add_proof(day.id, vehicle, checked_id(tap), kind, jpeg=written_anew(body))
    else:
        store.add_proof(day.id, vehicle, checked_id(tap), kind, text=_words(body))


def written_anew(picture: bytes) -> bytes:
    """As a JPEG that is upright, small, and white where it was clear. Raises Refused."""
    too_large = Refused("too_large", f"The picture is over the limit of {MOST_PIXELS // 10**6} million pixels.")
    try:
        with Image.open(io.BytesIO(picture), formats=_FORMATS) as sent:
            if sent.width * sent.height > MOST_PIXELS:
                raise too_large
            sent.draft("RGB", (LONGEST_SIDE, LONGEST_SIDE))  # a JPEG can be made smaller as it is decoded
            ImageOps.exif_transpose(sent, in_place=True)
            pixels = sent.convert("RGBA")
    except Refused:
        raise
    except Image.DecompressionBombError:
        raise too_large from None
    except Exception:  # Pillow's readers raise many kinds
        raise Refused("not_a_picture", "That is no JPEG, PNG or WebP picture, or it is cut short.") from None
    pixels.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    # A new picture has no EXIF, place or comment to carry over.
    paper = Image.new("RGB", pixels.size, "white")
    paper.paste(pixels, mask=pixels)
    written = io.BytesIO()
    paper.save(written, "JPEG", quality=80)
    return written.getvalue()


def _words(body: bytes) -> str:
    try:
        text = plain_text(body.decode())
    except UnicodeDecodeError:
        raise Refused("bad_request", "A name or a note must be UTF-8 text.") from None
    if not text:
        raise Refused("bad_request", "The name or the note is empty.")
    return text
