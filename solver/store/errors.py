"""What can stand between a day and the store."""

from pathlib import Path

from solver.model import InputError


class StoreError(InputError):
    """The store cannot be used just now. Nothing in it was changed."""


class Damaged(StoreError):
    """The file does not hold what was written to it. `recovery.restore` mends that."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"The store {path} is damaged: {cause}.")
        self.path = path
        self.cause = cause


class BadRows(ValueError):
    """Rows that no save can have written. The transaction around them turns this into `Damaged`."""


class Gone(InputError):
    """No saved day has this id."""

    def __init__(self, advice: str = "It may have been deleted.") -> None:
        super().__init__(f"That day is not among the saved days. {advice}")


class Deleted(Gone):
    """The day is among the deleted ones."""

    def __init__(self) -> None:
        super().__init__("It was deleted, and the Saved days page can bring it back.")


class ChangedElsewhere(InputError):
    """Somebody else has saved the day since the version that this change was made to."""

    def __init__(self) -> None:
        super().__init__("That day has just been changed in another tab.")
