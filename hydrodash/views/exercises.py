"""A teacher's pack of synthetic rivers."""

import streamlit as st

from hydrostats.analysis.exercises import MOST_STUDENTS, YEARS
from hydrostats.export.files import exercise_pack

from ..work import long_job


def exercises() -> None:
    left, right = st.columns([1, 2], gap="medium")
    with left, st.form("exercises", border=False):
        code = st.text_input(
            "Class code",
            max_chars=100,
            key="class_code",
            persist_state="session",
            placeholder="Something that students cannot guess",
        )
        first, second = st.columns(2)
        students = first.number_input(
            "Students", 1, MOST_STUDENTS, 30, key="students", persist_state="session"
        )
        years = second.number_input(
            "Years of record", *YEARS, 40, key="exercise_years", persist_state="session"
        )
        gaps = st.checkbox("Gaps in the record", key="exercise_gaps", persist_state="session")
        dry = st.checkbox("Years that run dry", key="exercise_dry", persist_state="session")
        make = st.form_submit_button("Make the exercises", type="primary")
    with right:
        st.markdown(
            "Each student gets a different **synthetic** daily record, with a dry season and wet and dry "
            "spells. "
            "The answer key gives what the dashboard shows for each file with no setting touched: years "
            "used and "
            "left out, MAM(7), Q95, 7Q2, 7Q10 with its limits, and 7Q50.\n\n"
            "The same code and options always give the same files. Anyone who has the code can make the "
            "key, so keep it to yourself."
        )
        if make:
            st.session_state.pop("exercise_pack", None)
            with long_job("Making the rivers.") as progress:
                st.session_state["exercise_pack"] = (
                    students,
                    exercise_pack(code, students, years, gaps, dry, progress),
                )
        if "exercise_pack" in st.session_state:
            count, pack = st.session_state["exercise_pack"]
            st.download_button(
                f"Download {count} records and the answer key",
                pack,
                "exercises.zip",
                "application/zip",
                on_click="ignore",
            )
