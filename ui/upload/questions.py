"""How the file was understood, and the controls that correct it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from solver.inputs.reading import Question
from solver.inputs.reading.log import listed
from solver.inputs.reading.roles import IGNORE, role_labels
from solver.inputs.tables import TableName
from solver.inputs.tables.cells import quoted
from solver.model.parts import PART_OF
from ui.shared.text import counted, plain
from ui.upload.state import Upload

_DOUBT = ":orange[:material/help:]"
_NONE = "Use none of these columns"


def columns_panel(upload: Upload, height: int) -> None:
    labels = role_labels(upload.name)
    roles = [IGNORE, *(role for role in labels if role != IGNORE)]
    columns = {column.header: column for column in upload.reading.columns}
    shown = [columns[h] for h in upload.headers if h in columns and (columns[h].examples or columns[h].role != IGNORE)]
    with st.container(height=height, gap="xsmall", key="upload-columns"):
        st.caption("Your columns, and what each is read as")
        for place, column in enumerate(shown):
            words, choice = st.columns([9, 11], vertical_alignment="center", gap="xsmall")
            examples = " · ".join(" ".join(example.split()) for example in column.examples) or "empty"
            words.markdown(f"**{plain(_cut(column.header, 40))}**  \n:small[:gray[{plain(_cut(examples, 24))}]]")
            choice.selectbox(
                plain(column.header),
                roles,
                roles.index(column.role),
                format_func=labels.__getitem__,
                label_visibility="collapsed",
                **reporting(upload, f"role-{place}", partial(upload.set_role, column.header)),
            )
        if len(shown) < len(columns):
            st.caption(f"{counted(len(columns) - len(shown), 'empty column')} left out.")


def open_questions(upload: Upload) -> None:
    """What only the user can decide, the columns first. Any other question stays in its place once it is answered."""
    shown = [(place, one) for place, one in enumerate(upload.reading.questions) if _prominent(upload, one)]
    about_columns = [(place, one) for place, one in shown if one.about_columns]
    for place, question in about_columns:
        _question(upload, question, place, f"{_DOUBT} {plain(_with_labels(question, upload.name))}")
    if about_columns:
        _answer_all([question for _, question in about_columns], upload)
    for place, question in shown:
        if not question.about_columns:
            icon = _DOUBT if question.chosen is None or question.doubtful else ":material/check:"
            _question(upload, question, place, f"{icon} {plain(question.text)}")


def _with_labels(question: Question, table: TableName) -> str:
    """The page calls a role what its tables call it, and not by the name that a flag takes."""
    labels = role_labels(table)
    if question.role:
        text = question.text.replace(question.role, quoted(labels[question.role]), 1)
        return text.replace("map each to load_part", f"choose {quoted(labels.get('load_part', ''))} for each")
    roles = [role for role in question.choices if role != IGNORE]
    return question.text.replace(
        f"Is it {' or '.join(roles)}?", f"Is it {' or '.join(quoted(labels[r]) for r in roles)}?"
    )


def _answer_all(questions: list[Question], upload: Upload) -> None:
    suggested = sum(bool(question.suggestion) for question in questions)
    yes, no = ("Yes", "No, do not use it") if len(questions) == suggested == 1 else ("Yes to all", _NONE)
    with st.container(horizontal=True, gap="small"):
        if suggested:
            label = yes if suggested == len(questions) else "Use the suggestions"
            st.button(label, icon=":material/check:", on_click=upload.take_suggestions, key="upload-suggested")
        st.button(no, on_click=upload.leave_unused, key="upload-unused")


def assumptions(upload: Upload) -> None:
    notes = [*upload.reading.assumed, *upload.notes]
    ignored = (column.header for column in upload.reading.columns if column.role == IGNORE and column.examples)
    if unused := [header for header in ignored if header != PART_OF]:
        notes.append(f"Not used for planning, but kept with the rows: {listed(unused)}.")
    choices = [(at, one) for at, one in enumerate(upload.reading.questions) if not _prominent(upload, one)]
    if notes or choices:
        st.markdown("**Assumed**")
    for place, question in choices:
        _question(upload, question, place, plain(question.text))
    for note in notes:
        st.caption(plain(note))


def reporting(upload: Upload, name: str, tell: Callable[[Any], None]) -> dict[str, Any]:
    """A widget's key and callback. The upload holds the truth, so its widgets start afresh with each version."""
    key = f"upload-{name}-{upload.version}"
    return {"key": key, "on_change": lambda: tell(st.session_state[key])}


def _prominent(upload: Upload, question: Question) -> bool:
    return question.chosen is None or question.doubtful or question.key in upload.answers


def _question(upload: Upload, question: Question, place: int, text: str) -> None:
    words, choice = st.columns(2, vertical_alignment="center", gap="xsmall")
    words.markdown(text)
    widget = reporting(upload, f"answer-{place}", partial(upload.answer, question))
    widget |= {"label": plain(question.text), "label_visibility": "collapsed"}
    if question.choices:
        answers = list(question.choices)
        index = None if question in upload.waiting else answers.index(str(question.chosen))
        words_for = question.choices.__getitem__
        choice.selectbox(options=answers, index=index, format_func=words_for, placeholder="Choose", **widget)
    else:
        choice.text_input(value=question.chosen or "", placeholder="A number", **widget)


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
