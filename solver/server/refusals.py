"""The ways in which the server says no. A phone sends again after 429 and 5xx, and never after the others."""

import math

from starlette.responses import JSONResponse, Response

STATUSES = {
    "bad_request": 400,
    "not_on_route": 403,
    "unknown_link": 404,
    "wrong_method": 405,
    "id_reused": 409,
    "expired": 410,
    "too_large": 413,
    "not_a_picture": 415,
    "not_its_day": 422,
    "too_many": 429,
    "unavailable": 503,
}


class Refusal(Exception):
    def __init__(self, code: str, message: str, *, retry_after_s: float = 0.0) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.status = STATUSES[code]
        self.headers = {"Retry-After": str(math.ceil(retry_after_s))} if retry_after_s else {}

    def as_json(self) -> Response:
        return JSONResponse({"error": self.code, "message": self.message}, self.status, self.headers)


def unknown_link() -> Refusal:
    """The same for a wrong token, a withdrawn one and one of the other kind, so that none tells anything."""
    return Refusal("unknown_link", "This link is not known. It may have been withdrawn.")


def unavailable() -> Refusal:
    return Refusal("unavailable", "The office cannot answer just now. Try again soon.", retry_after_s=5)
