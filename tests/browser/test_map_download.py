"""A first map is downloaded, stopped and resumed, against stand-ins for Geofabrik and the tile server."""

from threading import Event

from playwright.sync_api import expect

from tests.browser.server import Server
from tests.travel import town
from tests.travel.map_server import map_server
from tests.travel.stand_in import serving


def test_download_is_stopped_and_resumed_and_tiles_get_a_referer(new_browser, tmp_path):
    orders, referers, stopped = tmp_path / "orders.csv", [], Event()
    orders.write_text("id,address,lat,lon\na,2 Mill St,,\nb,,{},{}".format(*town.at(400, 300)))

    def trickle(body):
        for at in range(len(body) - 1):
            yield body[at : at + 1]
            if stopped.wait(0.2):
                return

    with (
        map_server(town.write_town(tmp_path / "town.osm.pbf").read_bytes()) as maps,
        serving(lambda path: (referers.append(tiles.request.headers["Referer"]), (404, b""))[1]) as tiles,
        Server(tmp_path, FLEETFRONT_MAPS=maps.url, FLEETFRONT_TILES=tiles.url + "/{z}/{x}/{y}.png") as server,
    ):
        dashboard = new_browser(on=server)
        # As a proxy's Referrer-Policy header would.
        dashboard.page.evaluate(
            "document.head.insertAdjacentHTML('beforeend', '<meta name=referrer content=no-referrer>')"
        )
        referers.clear()
        dashboard.upload(orders).go("Roads and addresses")
        assert not maps.asked
        dashboard.press("Find a map of these stops")
        expect(dashboard.button("Download Testwil (0.1 MB)")).to_be_visible()  # the list of maps must not trickle
        maps.send = trickle
        dashboard.press("Download Testwil (0.1 MB)")
        expect(dashboard.keyed("map-download")).to_contain_text("Downloading Testwil")
        dashboard.press("Stop")
        expect(dashboard.text("Go on with Testwil")).to_be_visible()
        stopped.set()
        maps.send = lambda body: body
        dashboard.settle().text("Go on with Testwil").click()
        expect(dashboard.keyed("roads-summary")).to_contain_text("2 placed")
        assert maps.starts[0] == 0 < maps.starts[1] and set(referers) == {f"{server.url}/"}
