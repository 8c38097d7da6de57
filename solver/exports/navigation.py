"""Links that open a place in a navigation app."""

from urllib.parse import quote

from solver.model import Point


def directions(place: Point | None, address: str, by_bike: bool = False) -> dict[str, str]:
    """By the app's name. A planar day has only its addresses to go by."""
    if place is None and not address:
        return {}
    target = f"{place[0]:.6f},{place[1]:.6f}" if place else quote(address, safe="")
    google = f"https://www.google.com/maps/dir/?api=1&destination={target}"
    if by_bike:  # the other links ask for a car's way, which may be a motorway
        return {"Google Maps": f"{google}&travelmode=bicycling", "Amap": _amap(place, address)}
    return {
        "Google Maps": f"{google}&travelmode=driving",
        "Apple Maps": f"https://maps.apple.com/?daddr={target}&dirflg=d",
        "Waze": f"https://waze.com/ul?{'ll' if place else 'q'}={target}&navigate=yes",
        "Amap": _amap(place, address),
    }


def _amap(place: Point | None, address: str) -> str:
    """Unless told, Amap reads a place as GCJ-02, which in China lies some hundred metres from ours.

    Its marker link takes `coordinate=wgs84`, so Amap itself decides where a shift applies. Longitude comes first.
    See https://lbs.amap.com/api/uri-api/guide/mobile-web/point.
    """
    if place is None:
        return f"https://uri.amap.com/search?keyword={quote(address, safe='')}&src=fleetfront&callnative=1"
    position = f"{place[1]:.6f},{place[0]:.6f}"
    return f"https://uri.amap.com/marker?position={position}&coordinate=wgs84&src=fleetfront&callnative=1"
