"""What Windows does with a file that Excel holds: it looks writable, and opening it to write is refused."""

import os
from pathlib import Path
from unittest.mock import patch


def held_by_excel(name):
    usual = os.open

    def refusing(path, flags, *args, **kwargs):
        if Path(path).name == name and flags & (os.O_WRONLY | os.O_RDWR):
            raise PermissionError(13, "Permission denied")
        return usual(path, flags, *args, **kwargs)

    return patch("os.open", refusing)
