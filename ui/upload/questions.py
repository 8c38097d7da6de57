"""How the file was understood, and the controls that correct it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from solver.reading import Question
from solver.reading.log import listed
from solver.reading.roles import IGNORE, role_labels
from ui.shared.text import counted, plain
from ui.upload.state import Upload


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
    """What only the user can decide. A question stays in its place once it is answered."""
    for place, question in enumerate(upload.reading.questions):
        if _prominent(upload, question):
            icon = ":orange[:material/help:]" if question.chosen is None or question.doubtful else ":material/check:"
            _question(upload, question, place, f"{icon} {plain(question.text)}")
    about_columns = [question for question in upload.waiting if question.about_columns]
    if about_columns:
        with st.container(horizontal=True, gap="small"):
            if suggested := sum(bool(question.suggestion) for question in about_columns):
                label = (
                    "Yes"
                    if len(about_columns) == 1
                    else "Yes to all"
                    if suggested == len(about_columns)
                    else "Use the suggestions"
                )
                st.button(label, icon=":material/check:", on_click=upload.take_suggestions, key="upload-suggested")
            unused = "No, do not use it" if len(about_columns) == 1 and suggested else "Use none of these columns"
            st.button(unused, on_click=upload.leave_unused, key="upload-unused")


def assumptions(upload: Upload) -> None:
    notes = [*upload.reading.assumed, *upload.notes]
    if unused := [column.header for column in upload.reading.columns if column.role == IGNORE and column.examples]:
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
