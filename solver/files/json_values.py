"""JSON as files hold it: written compactly, and read into checked types."""

import json
from typing import Annotated, Any, TypeVar

import msgspec

T = TypeVar("T")
Json = dict[str, Any]
Number = Annotated[float, msgspec.Meta(gt=-1e300, lt=1e300)]  # sums of these stay finite
Minutes = Annotated[float, msgspec.Meta(ge=0, lt=1e300)]

# Not msgspec's encoder, which would write a NaN as null where this one refuses it.
compact_json = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode


def decode(content: bytes | str, kind: type[T]) -> T:
    """Keys that `kind` lacks are passed over. A wrong value raises ValueError, which names its place."""
    try:
        # Windows tools save JSON with a byte-order mark, or as UTF-16.
        text = content if isinstance(content, str) else content.decode(json.detect_encoding(content))
        return msgspec.json.decode(text, type=kind)
    except msgspec.ValidationError as error:
        cause, _, place = str(error).partition(" - at `$.")
        cause = cause[0].lower() + cause[1:].replace("`", "")
        raise ValueError(f"at {place.rstrip('`')}, {cause}" if place else cause) from error
    except (ValueError, RecursionError) as error:
        raise ValueError("it is not JSON, or it is cut short") from error
