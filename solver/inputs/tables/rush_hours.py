"""Rush hours written on one line."""

import re

from solver.inputs.tables.cells import plain_characters, quoted
from solver.inputs.tables.table import Table


def rush_table(text: str) -> Table:
    """From `07:00-09:00=1.5,16:00-18:30=1.4`. Raises ValueError for another shape. Its cells are checked later."""
    records = []
    for span in filter(str.strip, re.split("[,;]", plain_characters(text))):
        match = re.fullmatch(r"([^-=]+)-([^-=]+)=([^=]+)", span)
        if not match:
            raise ValueError(f"{quoted(span.strip())} is not a time and a factor, such as 07:00-09:00=1.5.")
        records.append(dict(zip(("from_min", "to_min", "factor"), map(str.strip, match.groups()), strict=True)))
    return Table.from_records(records)
