"""The pages of a published day without a browser."""

import json
from html import unescape

from streamlit.testing.v1 import AppTest

from tests.ui.adjust_page import APP, Page
from ui.saving.save_and_open import open_day
from ui.shared.workspace import Workspace


class Tab(Page):
    def __init__(self, workspace, page="today"):
        self.workspace = workspace
        self.app = AppTest.from_file(APP, default_timeout=120)
        self.app.session_state.workspace = workspace
        self.go(page)

    @classmethod
    def on(cls, office, page="today"):
        workspace = Workspace()
        open_day(workspace, office.id)
        return cls(workspace, page)

    def go(self, page):
        self.run(self.app.switch_page(f"pages/{page}.py"))

    @property
    def html(self):
        return " ".join(each.proto.body for each in self.app.get("html") if not each.proto.body.startswith("<style"))

    @property
    def words(self):
        return f"{super().words} {unescape(self.html)}"

    @property
    def links(self):
        fields = (each.proto for each in self.app.get("bidi_component") if each.proto.component_name == "link_field")
        return [json.loads(field.json)["url"] for field in fields]

    @property
    def buttons(self):
        return [button.label for button in self.app.button]
