"""An order that is split into parts."""

PART_OF = "part_of"  # the extra column in which each part names the order that it came from
