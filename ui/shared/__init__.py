"""What the pages share. It knows no page."""
