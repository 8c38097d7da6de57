"""From an address to a place: by remembered corrections, a map extract, or the operator's geocoder."""
