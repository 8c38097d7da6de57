"""What stands above the pages: the menu, and what happens around each page."""
