"""Counting what JSON text holds without building it: a few kB of zip can unpack to millions of values."""

import numpy as np
from msgspec import Raw

_CHUNK = 2**20
_STEP = np.zeros(256, np.int8)  # how each character changes the depth
_STEP[list(b"[{")] = 1
_STEP[list(b"]}")] = -1


def holds_more(text: Raw, most: int, *, nested: bool = False) -> bool:
    """Whether this array or object has over `most` members. With `nested`, theirs count too, and an empty one as one.

    The text must be valid JSON, as a decoded `Raw` is.
    """
    view = memoryview(text)
    if len(view) <= most:
        return False
    count = depth = 0
    in_string = False
    escape = b""
    for start in range(0, len(view), _CHUNK):
        # With escaped backslashes and quotes gone, every quote opens or closes a string.
        chunk = (escape + view[start : start + _CHUNK]).replace(b"\\\\", b"").replace(b'\\"', b"")
        escape = b"\\" if chunk.endswith(b"\\") else b""
        codes = np.frombuffer(chunk, np.uint8)
        quoted = np.logical_xor.accumulate(codes == ord('"')) ^ in_string
        in_string ^= chunk.count(b'"') % 2 == 1
        codes = codes[~quoted]
        steps = _STEP[codes]
        begins_member = (codes == ord(",")) | (steps == 1)
        if not nested:
            begins_member &= depth + np.cumsum(steps, dtype=np.int32) == 1
            depth += int(steps.sum())
        count += int(np.count_nonzero(begins_member))
        if count > most:
            return True
    return False
