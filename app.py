"""Fleetfront's dashboard. Start it with `streamlit run app.py`."""

from ui.shared.navigation import run_app

run_app()
