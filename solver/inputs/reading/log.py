"""What the reader assumed, doubted and could not decide. Nothing is guessed without an entry here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from solver.inputs.tables.cells import quoted
from solver.model import Fault
from solver.model.wording import some_of


@dataclass(frozen=True)
class Question:
    """A choice that the user has to make (`chosen` is None), or one that was made and can be changed."""

    key: str
    text: str
    choices: Mapping[str, str]  # each answer and its words; none where the answer is a number
    chosen: str | None = None
    doubtful: bool = False  # the choice that was made deserves a look
    header: str = ""  # where the answer is this column's role
    role: str = ""  # where the answer is the header of the column that plays this role, or blank for none

    @property
    def about_columns(self) -> bool:
        return bool(self.header or self.role)

    @property
    def suggestion(self) -> str | None:
        """The likely role of a column, where there is just one."""
        return next(iter(self.choices)) if self.header and len(self.choices) == 2 else None


@dataclass
class Log:
    source: str
    answers: Mapping[str, str] = field(default_factory=dict)
    assumed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def ask(
        self, key: str, text: str, choices: Mapping[str, str], default: str | None = None, doubtful: bool = False
    ) -> str | None:
        """The user's answer, or else the default. With neither, the question stays open and the file is not taken."""
        chosen = self.answers.get(key, default)
        if chosen is not None and choices and chosen not in choices:
            text, chosen = f"{text} {quoted(chosen)} is not one of the choices.", None
        if all(question.key != key for question in self.questions):
            self.questions.append(Question(key, text, choices, chosen, doubtful and key not in self.answers))
        return chosen

    def roles_in_question(self) -> set[str]:
        """The roles that an open question offers to a column."""
        unanswered = [question for question in self.questions if question.chosen is None]
        return {role for one in unanswered for role in (one.choices if one.header else [one.role])}

    def fault(self, cause: str, row: int | None = None, column: str = "") -> None:
        self.faults.append(Fault(cause, self.source, row, column))


def listed(names: Sequence[str], most: int = 12) -> str:
    return some_of([quoted(name) for name in names], most)
