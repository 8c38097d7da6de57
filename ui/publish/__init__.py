"""Publishing the shown plan, its draft, and the links of drivers and customers."""
