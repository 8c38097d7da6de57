from playwright.sync_api import expect

# One way round is 10 + 20 + 30 km, and the other 300.
ONE_WAY = b"""NAME: one-way
TYPE: ACVRP
CAPACITY: 9
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_SECTION
0 10 100
100 0 20
30 100 0
DEMAND_SECTION
1 0
2 1
3 1
EOF
"""


def test_a_vrplib_file_brings_its_fleet_and_is_planned_on_its_own_distances(dashboard):
    dashboard.press("Upload orders")
    dialog = dashboard.page.get_by_role("dialog")
    expect(dialog).to_contain_text("Read the pasted rows")
    dashboard.settle()
    dialog.locator("input[type=file]").set_input_files({"name": "a.vrp", "mimeType": "text/plain", "buffer": ONE_WAY})
    expect(dialog).to_contain_text("2 orders, 2 vehicles and 1 depot")
    dashboard.settle().press("Import the day")
    expect(dialog).to_have_count(0)
    expect(dashboard.settle().solve().keyed("totals")).to_contain_text("60.00")
