// Draws the data of data.py on a Leaflet map. `show` may be called again: the view stays while the places do.
// Options: `legend` (or `data.legend`) lists the vehicles as a filter;
// `onClick({place, order})` hears clicks when `data.clickable`.

const STREETS_CREDIT = "Road data © OpenStreetMap contributors (ODbL)";
const MOST_NUMBERED = 400;
const MOST_IN_TOOLTIP = 4;

function drawDayMap(map, { legend = false, onClick = () => {} } = {}) {
  if (window.parent !== window) {
    // Inside a page, the wheel scrolls that page until the map is clicked.
    map.scrollWheelZoom.disable();
    map.on("focus", () => map.scrollWheelZoom.enable());
    map.on("blur", () => map.scrollWheelZoom.disable());
  }
  const geographic = map.options.crs !== L.CRS.Simple;
  const closest = geographic ? 16 : 9;
  Object.assign(map.options, { zoomSnap: 0.1, zoomDelta: 1, minZoom: geographic ? 1 : -24, maxZoom: geographic ? 19 : 18 });
  map.zoomControl?.setPosition("topright");
  map.attributionControl.setPrefix(geographic ? "" : "Grid in km");
  map.setView([0, 0], 2, { animate: false });

  const renderer = L.canvas({ padding: 0.3 });
  const showStreets = drawBackdrop(map, geographic);
  const lines = L.featureGroup().addTo(map);
  const marks = L.featureGroup().addTo(map);
  const depot = L.layerGroup().addTo(map);
  const key = L.control({ position: "bottomleft" });
  key.onAdd = () => L.DomUtil.create("div", "map-key");
  key.addTo(map);
  L.DomEvent.disableClickPropagation(key.getContainer());
  L.DomEvent.disableScrollPropagation(key.getContainer());

  let data, bounds, credit;
  let stopMarks = [];
  let only = null; // the vehicle picked in the legend
  let tilesFail = false;
  const before = {};
  const changed = (name, value) => before[name] !== (before[name] = JSON.stringify(value));

  // A day that straddles the date line is drawn in one piece, on its depot's side.
  const latLng = ([a, b]) => (geographic ? [a, b + 360 * Math.round(((data.depot?.[1] ?? b) - b) / 360)] : [b, a]);
  const placeOf = (at) => (geographic ? [at.lat, at.wrap().lng] : [at.lng, at.lat]);
  const weight = ({ options }) => 2 * options.ringed + options.late;
  const wanted = (route) => only === null || route === undefined || data.routes[route].vehicle === only;

  function drawRoutes() {
    lines.clearLayers();
    const width = only === null && data.routes.length > 20 ? 1.5 : 2.5;
    data.routes.forEach((route, index) => {
      if (!wanted(index)) return;
      route.lines.forEach((line, trip) => {
        const style = { renderer, color: route.colour, weight: width, opacity: 0.85, dashArray: trip % 2 ? "7 7" : null };
        lines.addLayer(new RouteLine(line.map(latLng), { ...style, route }));
      });
    });
  }

  function drawStops() {
    marks.clearLayers();
    const byPlace = new Map();
    for (const stop of data.stops.filter((each) => wanted(each.route))) {
      const place = stop.at.join();
      if (!byPlace.has(place)) byPlace.set(place, []);
      byPlace.get(place).push(stop);
    }
    stopMarks = [...byPlace.values()].map((stops) => {
      const { colour, ink = "#fff" } = data.routes[stops[0].route] ?? stops[0];
      return new StopMark(latLng(stops[0].at), {
        renderer, stops, colour, ink,
        trouble: data.trouble,
        bubblingMouseEvents: false,
        text: `${stops[0].number ?? ""}${stops.length > 1 ? "+" : ""}`,
        late: stops.some((stop) => stop.late || stop.unserved),
        unserved: stops.every((stop) => stop.unserved),
        square: stops.some((stop) => stop.endsRoute),
        locked: stops.some((stop) => stop.locked),
        ringed: stops.some((stop) => stop.id === data.selected),
      });
    });
    const numbered = sizeStops();
    stopMarks.sort((a, b) => weight(a) - weight(b)).forEach((mark) => marks.addLayer(mark));
    numbered.forEach((mark) => mark.bringToFront());
  }

  // A stop shrinks to a dot where its number would cover another, or too many are in view. Zooming in brings it back.
  function sizeStops() {
    const view = map.getBounds();
    const inView = stopMarks.filter((mark) => view.contains(mark.getLatLng()));
    const count = inView.length;
    const dot = count <= 40 && !data.routes.length ? 7 : count <= 400 ? 3.5 : count <= 2000 ? 2.75 : 1.75;
    const disc = count > 60 ? 7.5 : 9;
    const numbered = new Map();
    for (const mark of count <= MOST_NUMBERED ? inView.sort((a, b) => weight(b) - weight(a)) : []) {
      if (!mark.options.text && !mark.options.unserved) continue;
      const point = map.latLngToContainerPoint(mark.getLatLng());
      if ([...numbered.values()].every((other) => other.distanceTo(point) >= 1.7 * disc)) numbered.set(mark, point);
    }
    for (const mark of stopMarks) {
      const size = numbered.has(mark) ? disc : dot;
      if (mark.options.size !== size) mark.resize(size);
    }
    return [...numbered.keys()].reverse();
  }

  function drawDepot() {
    depot.clearLayers();
    if (!data.depot) return;
    const icon = L.divIcon({ html: textElement("span", "", "D"), className: "depot-mark", iconSize: [20, 20] });
    // It lets clicks through, to any order at the depot's own address.
    depot.addLayer(L.marker(latLng(data.depot), { icon, interactive: false, keyboard: false }));
  }

  function drawKey() {
    const box = key.getContainer();
    box.replaceChildren();
    if (data.notice) textElement("p", "notice", data.notice, box);
    if (legend || data.legend) {
      const list = textElement("div", "vehicles", "", box);
      data.routes.forEach((route) => {
        const button = textElement("button", "", route.vehicle + (route.faults.length ? " (breaks a rule)" : ""), list);
        button.style.borderLeftColor = route.colour;
        button.setAttribute("aria-pressed", only === route.vehicle);
        button.onclick = () => setTimeout(() => ((only = only === route.vehicle ? null : route.vehicle), draw()));
      });
    }
    const signs = [
      [data.depot && data.routes.length, "depot", "Depot"],
      [data.stops.some((stop) => stop.late), "late", "Late"],
      [data.stops.some((stop) => stop.unserved), "unserved", "Not served"],
      [data.stops.some((stop) => stop.locked), "locked", "Locked"],
      [data.stops.some((stop) => stop.endsRoute), "end", "Route ends here"],
      [data.routes.some((route) => route.lines.length > 1), "trip", "After a reload"],
      [tilesFail && !data.streets?.length && data.routes.length, "offline", "No map tiles"],
    ];
    for (const [used, className, words] of signs) if (used) textElement("span", `sign ${className}`, words, box);
    box.hidden = !box.childElementCount;
  }

  function describe(stops, most, withButtons) {
    const box = textElement("div", "stop-list");
    for (const stop of stops.slice(0, most)) {
      const entry = textElement(withButtons ? "button" : "div", "stop", "", box);
      textElement("b", "", stop.title, entry);
      if (stop.number) textElement("div", "", `Stop ${stop.number} of vehicle ${data.routes[stop.route].vehicle}`, entry);
      if (stop.detail) textElement("div", stop.late || stop.unserved ? "trouble" : "", stop.detail, entry);
      if (withButtons) entry.onclick = () => (map.closePopup(), onClick({ place: stop.at, order: stop.id }));
    }
    if (stops.length > most) textElement("div", "", `and ${stops.length - most} more: click for all`, box);
    return box;
  }

  function describeRoute({ options: { route } }) {
    const box = textElement("div", "stop-list");
    textElement("b", "", `Vehicle ${route.vehicle}`, box);
    textElement("div", "", route.detail, box);
    for (const fault of route.faults) textElement("div", "trouble", fault, box);
    return box;
  }

  function clickStop({ layer }) {
    const { stops } = layer.options;
    marks.closeTooltip();
    if (data.clickable && stops.length === 1) onClick({ place: stops[0].at, order: stops[0].id });
    else map.openPopup(describe(stops, Infinity, data.clickable), layer.getLatLng(), { maxHeight: 240, minWidth: 180 });
  }

  function draw() {
    const places = data.stops.filter((stop) => wanted(stop.route)).map((stop) => stop.at);
    const streets = places.length || data.depot ? [] : (data.streets ?? []).flatMap((rank) => rank.lines.flat());
    bounds = L.latLngBounds([...places, ...streets, ...(data.depot ? [data.depot] : [])].map(latLng));
    stopMarks = [];
    drawKey();
    if (changed("bounds", bounds) && !(data.keepView && before.fitted)) fit();
    if (changed("centre", data.centre ?? null) && data.centre) {
      map.setView(latLng(data.centre), geographic ? Math.max(map.getZoom(), closest) : map.getZoom(), { animate: false });
    }
    map.closePopup();
    drawRoutes();
    drawStops();
    drawDepot();
  }

  function fit() {
    if (!bounds?.isValid() || !map.getSize().x) return;
    before.fitted = true;
    const beside = data.routes.length ? key.getContainer().offsetWidth : 0;
    const paddingTopLeft = [24 + Math.min(beside, map.getSize().x / 3), 24];
    map.fitBounds(bounds, { paddingTopLeft, paddingBottomRight: [30, 24], maxZoom: closest, animate: false });
  }

  marks.bindTooltip((mark) => describe(mark.options.stops, MOST_IN_TOOLTIP, false), { opacity: 1 });
  lines.bindTooltip(describeRoute, { sticky: true, opacity: 1 });
  marks.on("click", clickStop);
  map.on("click", ({ latlng }) => data?.clickable && onClick({ place: placeOf(latlng), order: "" }));
  map.on("moveend", () => data && sizeStops().forEach((mark) => mark.bringToFront()));
  map.eachLayer((layer) => {
    const note = (failed) => tilesFail !== (tilesFail = failed) && data && drawKey();
    if (layer instanceof L.TileLayer) layer.on({ tileerror: () => note(true), tileload: () => note(false) });
  });
  map.on("resize", fit);

  return {
    shown: 0,
    map,
    latLng,

    // Rings a stop at once, without waiting for new data.
    select(order) {
      data.selected = order;
      drawStops();
    },

    show(next) {
      data = next;
      if (!data.routes.some((route) => route.vehicle === only)) only = null;
      // A double click would also count as two clicks.
      map.doubleClickZoom[data.clickable ? "disable" : "enable"]();
      if (changed("streets", data.streets ?? [])) showStreets(data.streets ?? []);
      if (credit) map.attributionControl.removeAttribution(credit);
      credit = data.credit || data.streets?.length ? STREETS_CREDIT : "";
      if (credit) map.attributionControl.addAttribution(credit);
      draw();
      this.shown += 1;
      return this;
    },

    drawnRoutes() {
      const drawn = {};
      for (const line of lines.getLayers()) (drawn[line.options.route.vehicle] ??= []).push(line.getLatLngs().map(placeOf));
      return drawn;
    },

    pixelOf(order) {
      const { x, y } = map.latLngToContainerPoint(latLng(data.stops.find((stop) => stop.id === order).at));
      return [x, y];
    },
  };
}
