import streamlit as st

from solver.store.dates import dated_title
from ui.app.frame import open_page
from ui.closing.dialog import closing_dialog
from ui.publish.buttons import links_button
from ui.shared.followed import followed_day
from ui.shared.navigation import end_page, heading
from ui.shared.steps import catch_up, refusal_notice
from ui.shared.text import plain
from ui.today import STYLE
from ui.today.real_day import real_day
from ui.today.simulation import play_button, playing, simulation
from ui.today.start import running_days_offer, ways_to_begin

workspace = open_page()
catch_up(workspace)
st.html(STYLE)
if playback := playing():
    simulation(workspace, playback)
    end_page()

live = followed_day(workspace)
lead = plain(dated_title(live.day.name, live.day.clock.date)) if live else "The open day is not published."
actions = heading("Today", lead)
with st.container(key="today-notices"):
    refusal_notice()
    running_days_offer(workspace)
if live is None:
    ways_to_begin(workspace)
    end_page()

with actions:
    play_button(workspace)
    links_button(workspace)
    if st.button("Close the day" if live.day.closed_min is None else "Report", "close-day", icon=":material/task_alt:"):
        closing_dialog(workspace)
real_day(workspace, live.day.id)
