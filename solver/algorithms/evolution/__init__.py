"""The article's algorithm and its three rivals."""
