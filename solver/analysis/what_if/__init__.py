"""Questions about a planned day: fewer vehicles, and the routes that the firm drives now."""
