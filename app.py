"""Fleetfront's dashboard. Start it with `streamlit run app.py`."""

from ui.app.frame import run_app

run_app()
