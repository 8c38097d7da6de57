// Draws the data of data.py on a Leaflet map. `show` may be called again: the view stays while the places do.
// Options: `legend` (or `data.legend`) lists the vehicles as a filter;
// `onClick({place, order})` hears clicks when `data.clickable`. The order `data.found` is brought into view and described.
// With `data.keepView` the view stays even if the places change, until `data.subject` does.
// A map with `data.vans` (progress.py) gets new data unasked, so it keeps its popup, and its key folds away.

const STREETS_CREDIT = "Road data © OpenStreetMap contributors (ODbL)";
const MOST_NUMBERED = 400;
const MOST_NUMBERED_AMONG_VANS = 80; // with more in view, only stops in trouble stand out beside the vehicles
const MOST_AROUND_FOUND = 80;
const MOST_IN_TOOLTIP = 4;
const MOST_NAMED_DEPOTS = 15;
const MOST_NAMED_VANS = 12;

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
  const { showStreets, showScale } = drawBackdrop(map, geographic);
  const lines = L.featureGroup().addTo(map);
  const marks = L.featureGroup().addTo(map);
  const depots = L.layerGroup().addTo(map);
  const breaks = L.layerGroup().addTo(map);
  const mishaps = L.layerGroup().addTo(map);
  const vans = L.layerGroup().addTo(map);
  const ties = L.layerGroup().addTo(map);
  const foundLabel = L.tooltip({ permanent: true, direction: "top", offset: [0, -14], opacity: 1, className: "found" });
  const key = L.control({ position: "bottomleft" });
  key.onAdd = () => L.DomUtil.create("div", "map-key");
  key.addTo(map);
  L.DomEvent.disableClickPropagation(key.getContainer());
  L.DomEvent.disableScrollPropagation(key.getContainer());

  let data, bounds, credit;
  let stopMarks = [];
  let only = null; // the vehicle picked in the legend
  let tilesFail = false;
  let moved = false; // away from the view that fits everything
  const before = {};
  const changed = (name, value) => before[name] !== (before[name] = JSON.stringify(value));

  // A day that straddles the date line is drawn in one piece, on its depot's side.
  const latLng = ([a, b]) => (geographic ? [a, b + 360 * Math.round(((data.depot?.[1] ?? b) - b) / 360)] : [b, a]);
  const placeOf = (at) => (geographic ? [at.lat, at.wrap().lng] : [at.lng, at.lat]);
  const weight = ({ options }) => 8 * options.ringed + 4 * options.failed + 2 * options.late + options.fragile - options.over;
  const wanted = (route) => only === null || route === undefined || data.routes[route].vehicle === only;

  function drawRoutes() {
    lines.clearLayers();
    breaks.clearLayers();
    const width = only === null && data.routes.length > 20 ? 1.5 : 2.5;
    data.routes.forEach((route, index) => {
      if (!wanted(index)) return;
      const style = { renderer, route, color: route.colour, weight: width, opacity: 0.85 };
      if (route.driven) lines.addLayer(L.polyline(route.driven.map(latLng), { ...style, opacity: 0.25 }));
      route.lines.forEach((line, trip) => lines.addLayer(new RouteLine(line.map(latLng), { ...style, dashArray: trip % 2 ? "7 7" : null })));
      for (const rest of route.breaks) breaks.addLayer(breakMark(latLng(rest.at), route, rest.detail));
    });
    mishaps.clearLayers();
    for (const mishap of data.mishaps ?? []) {
      if (only === null || mishap.vehicle === only) mishaps.addLayer(mishapMark(latLng(mishap.at), mishap));
    }
    vans.clearLayers();
    for (const van of data.vans ?? []) vans.addLayer(vanMark(latLng(van.at), data.routes[van.route], van, data.vans.length <= MOST_NAMED_VANS));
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
      // Where some stops at an address are over, the mark is that of the next one.
      stops.sort((a, b) => Boolean(a.over) - Boolean(b.over));
      const { colour, ink = "#fff" } = data.routes[stops[0].route] ?? stops[0];
      return new StopMark(latLng(stops[0].at), {
        renderer, stops, colour, ink,
        trouble: data.trouble,
        caution: data.caution,
        bubblingMouseEvents: false,
        text: `${stops[0].number ?? ""}${stops.length > 1 ? "+" : ""}`,
        late: stops.some(inTrouble),
        fragile: stops.some((stop) => isFragile(data, stop)),
        over: stops.every((stop) => stop.over),
        done: stops.every((stop) => stop.over === "done"),
        failed: stops.some((stop) => stop.over === "failed"),
        collects: stops.some((stop) => stop.collects),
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
      if (data.vans && count > MOST_NUMBERED_AMONG_VANS && weight(mark) <= 0) continue;
      const point = map.latLngToContainerPoint(mark.getLatLng());
      if ([...numbered.values()].every((other) => other.distanceTo(point) >= 1.7 * disc)) numbered.set(mark, point);
    }
    for (const mark of stopMarks) {
      const size = numbered.has(mark) ? disc : dot;
      if (mark.options.size !== size) mark.resize(size);
    }
    return [...numbered.keys()].reverse();
  }

  function drawDepots() {
    depots.clearLayers();
    const named = data.depots.length <= MOST_NAMED_DEPOTS;
    for (const { at, mark, name } of data.depots) depots.addLayer(depotMark(latLng(at), mark, named && name));
  }

  // From where an order's goods are collected to where they go. Drawn for all pairs at once, they would hide the routes.
  function drawTies(stops) {
    ties.clearLayers();
    for (const to of data.stops.filter((stop) => stop.collectAt)) {
      if (!stops.some((stop) => stop === to || stop.id === to.collectAt)) continue;
      const from = data.stops.find((stop) => stop.id === to.collectAt);
      const style = { renderer, color: INK, weight: 2, dashArray: "2 6", interactive: false };
      if (from) new RouteLine([from.at, to.at].map(latLng), style).addTo(ties).bringToBack();
    }
  }

  function drawKey() {
    const box = key.getContainer();
    const wasOpen = box.querySelector("details")?.open;
    box.replaceChildren();
    if (data.notice) textElement("p", "notice", data.notice, box);
    if (legend || data.legend) {
      const list = textElement("div", "vehicles", "", box);
      data.routes.forEach((route) => {
        const button = textElement("button", "", routeTitle(route) + (route.stopped ? " (stopped)" : route.faults.length ? " (breaks a rule)" : ""), list);
        button.style.borderLeftColor = route.colour;
        button.setAttribute("aria-pressed", only === route.vehicle);
        button.onclick = () => setTimeout(() => ((only = only === route.vehicle ? null : route.vehicle), draw()));
      });
    }
    const signs = data.vans ? Object.assign(textElement("details", "", "", box), { open: wasOpen }) : box;
    if (data.vans) textElement("summary", "", "Key", signs);
    for (const [used, className, words] of signsOf(data, tilesFail)) if (used) textElement("span", `sign ${className}`, words, signs);
    box.hidden = !box.childElementCount;
  }

  function clickStop({ layer }) {
    const { stops } = layer.options;
    marks.closeTooltip();
    const choose = (stop) => (map.closePopup(), onClick({ place: stop.at, order: stop.id }));
    if (data.clickable && stops.length === 1) choose(stops[0]);
    else map.openPopup(describeStops(data, stops, Infinity, data.clickable && choose), layer.getLatLng(), { maxHeight: 240, minWidth: 180 });
  }

  function draw() {
    const places = data.stops.filter((stop) => wanted(stop.route)).map((stop) => stop.at);
    for (const { vehicle, at } of data.mishaps ?? []) if (only === null || vehicle === only) places.push(at);
    const streets = places.length || data.depot ? [] : (data.streets ?? []).flatMap((rank) => rank.lines.flat());
    bounds = L.latLngBounds([...places, ...streets, ...data.depots.map((depot) => depot.at)].map(latLng));
    stopMarks = [];
    drawKey();
    const otherSubject = changed("subject", data.subject ?? null);
    if ((changed("bounds", bounds) && !(data.keepView && before.fitted)) || otherSubject) fit();
    if (changed("centre", data.centre ?? null) && data.centre) {
      map.setView(latLng(data.centre), geographic ? Math.max(map.getZoom(), closest) : map.getZoom(), { animate: false });
    }
    if (!data.vans) map.closePopup();
    drawFound();
    drawRoutes();
    drawStops();
    drawDepots();
    ties.clearLayers();
  }

  function drawFound() {
    const stop = data.stops.find(({ id, route }) => id === data.found && wanted(route));
    const another = changed("found", data.found ?? "");
    if (!stop) {
      foundLabel.remove();
      if (another && !data.keepView) fit();
      return;
    }
    const at = latLng(stop.at);
    if (another || !moved) closeIn(at);
    foundLabel.setLatLng(at).setContent(describeStops(data, [stop], 1)).addTo(map);
  }

  // Near enough for the stops around it to have their numbers, and low enough for its label to fit above it.
  function closeIn(at) {
    const places = data.stops.map((stop) => latLng(stop.at));
    const crowded = (view) => places.filter((place) => view.contains(place)).length > MOST_AROUND_FOUND;
    map.setView(at, map.getZoom(), { animate: false });
    while (map.getZoom() < closest && crowded(map.getBounds())) map.setView(at, map.getZoom() + 1, { animate: false });
    map.panBy([-key.getContainer().offsetWidth / 2, -map.getSize().y / 8], { animate: false });
    moved = true;
  }

  function fit() {
    if (!bounds?.isValid() || !map.getSize().x) return;
    before.fitted = true;
    const beside = data.routes.length && data.legend !== false ? key.getContainer().offsetWidth : 0;
    const paddingTopLeft = [24 + Math.min(beside, map.getSize().x / 3), 24];
    map.fitBounds(bounds, { paddingTopLeft, paddingBottomRight: [30, 24], maxZoom: closest, animate: false });
    moved = false;
  }

  marks.bindTooltip((mark) => describeStops(data, mark.options.stops, MOST_IN_TOOLTIP), { opacity: 1 });
  lines.bindTooltip((line) => describeRoute(line.options.route), { sticky: true, opacity: 1 });
  marks.on({ click: clickStop, mouseover: ({ layer }) => drawTies(layer.options.stops), mouseout: () => ties.clearLayers() });
  map.on("click", ({ latlng }) => data?.clickable && onClick({ place: placeOf(latlng), order: "" }));
  map.on("moveend", () => data && sizeStops().forEach((mark) => mark.bringToFront()));
  map.eachLayer((layer) => {
    const note = (failed) => tilesFail !== (tilesFail = failed) && data && drawKey();
    if (layer instanceof L.TileLayer) layer.on({ tileerror: () => note(true), tileload: () => note(false) });
  });
  map.on("dragstart zoomend", () => (moved = true));
  map.on("resize", () => moved || fit());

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
      if (changed("asked", data.found ?? "") || !data.routes.some((route) => route.vehicle === only)) only = null;
      // A double click would also count as two clicks.
      map.doubleClickZoom[data.clickable ? "disable" : "enable"]();
      if (changed("streets", data.streets ?? [])) showStreets(data.streets ?? []);
      showScale(Boolean(data.miles));
      if (credit) map.attributionControl.removeAttribution(credit);
      credit = data.credit || data.streets?.length ? STREETS_CREDIT : "";
      if (credit) map.attributionControl.addAttribution(credit);
      draw();
      this.shown += 1;
      return this;
    },

    bringIntoView(order) {
      const stop = data.stops.find(({ id }) => id === order);
      if (stop && !map.getBounds().contains(latLng(stop.at))) map.panTo(latLng(stop.at), { animate: false });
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
