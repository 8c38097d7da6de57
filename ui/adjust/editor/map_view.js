// The map as a place to pick stops up and put them down. Points are pixels of the page, not of the map's frame.

const GRAB_PX = 12;
const DROP_PX = 28;
const PREVIEW = { color: "#172233", weight: 2, dashArray: "4 5", interactive: false };

class MapView {
  constructor(frame, data) {
    const { L, dayMap } = frame.contentWindow;
    Object.assign(this, { frame, L, dayMap, map: dayMap.map, data });
    this.rings = L.layerGroup().addTo(this.map);
    this.preview = L.layerGroup().addTo(this.map);
  }

  show(data, chosen) {
    this.data = { ...data, selected: ringed(chosen) };
    this.legs = null;
    this.dayMap.show(this.data);
  }

  pagePoint(event) {
    const box = this.frame.getBoundingClientRect();
    return { x: event.clientX + box.left + this.frame.clientLeft, y: event.clientY + box.top + this.frame.clientTop };
  }

  mapPoint({ x, y }) {
    const box = this.frame.getBoundingClientRect();
    return this.L.point(x - box.left - this.frame.clientLeft, y - box.top - this.frame.clientTop);
  }

  pixel(place) {
    return this.map.latLngToContainerPoint(this.dayMap.latLng(place));
  }

  // Of several stops at one address, a chosen one comes first.
  orderAt(point, chosen) {
    const at = this.mapPoint(point);
    const distance = (stop) => this.pixel(stop.at).distanceTo(at) - (chosen.includes(stop.id) ? 0.5 : 0);
    return nearest(this.data.stops, distance, GRAB_PX)?.id;
  }

  ordersInside(outline) {
    const corners = outline.map((point) => this.mapPoint(point));
    return this.data.stops.filter((stop) => encloses(corners, this.pixel(stop.at))).map((stop) => stop.id);
  }

  // The leg of a route that runs nearest to the point. Legs to and from the dragged stops lead nowhere new,
  // and those to `fixed` stops have been driven.
  targetAt(point, orders, fixed) {
    if (!within(this.frame, point)) return null;
    const at = this.mapPoint(point);
    const distance = ({ line }) => {
      const pixels = line.map((place) => this.pixel(place));
      const segments = pixels.slice(1).map((end, index) => this.L.LineUtil.pointToSegmentDistance(at, pixels[index], end));
      return Math.min(...segments);
    };
    this.legs ??= this.data.routes.flatMap((route, index) => legsOf(route, this.data.stops.filter((stop) => stop.route === index)));
    const open = this.legs.filter(({ ends }) => !fixed.has(ends[1]) && !ends.some((id) => orders.includes(id)));
    const leg = nearest(open, distance, DROP_PX);
    return leg && { vehicle: leg.vehicle, gap: leg.gap };
  }

  markChosen(orders) {
    if (ringed(orders) !== this.data.selected) this.dayMap.select(ringed(orders));
    this.rings.clearLayers();
    const chosen = new Set(orders.length > 1 ? orders : []);
    for (const stop of this.data.stops.filter(({ id }) => chosen.has(id))) {
      this.L.circleMarker(this.dayMap.latLng(stop.at), { ...PREVIEW, dashArray: null, radius: 11, fillOpacity: 0.15 }).addTo(this.rings);
    }
  }

  // The way through the dragged stop, or the whole route where no one gap is meant.
  markTarget(target, orders) {
    this.preview.clearLayers();
    const draw = (places, style) => this.L.polyline(places.map(this.dayMap.latLng), style).addTo(this.preview);
    const route = this.data.routes.find(({ vehicle }) => vehicle === target?.vehicle);
    if (!route) return;
    for (const line of route.lines) draw(line, { color: route.colour, weight: 9, opacity: 0.25, interactive: false });
    const stop = this.data.stops.find(({ id }) => id === orders[0]);
    const leg = legsOf(route, this.data.stops.filter((each) => this.data.routes[each.route] === route)).find(
      ({ gap }) => `${gap}` === `${target.gap}`,
    );
    if (leg && stop) draw([leg.line[0], stop.at, leg.line.at(-1)], PREVIEW);
  }

  markOutline(outline) {
    this.preview.clearLayers();
    const corners = outline.map((point) => this.map.containerPointToLatLng(this.mapPoint(point)));
    if (corners.length) this.L.polygon(corners, { ...PREVIEW, fillOpacity: 0.08 }).addTo(this.preview);
  }
}

function ringed(orders) {
  return orders.length === 1 ? orders[0] : "";
}

// A trip is drawn as one line, which on roads has many more points than stops. It is cut where it passes each stop.
function legsOf(route, stops) {
  const waiting = [...stops];
  return route.lines.flatMap((line, trip) => {
    const calls = waiting.splice(0, route.tripSizes[trip]);
    const cuts = [0];
    for (const { at } of calls) {
      const distances = line.slice(cuts.at(-1)).map(([a, b]) => Math.hypot(a - at[0], b - at[1]));
      cuts.push(cuts.at(-1) + distances.indexOf(distances.reduce((a, b) => Math.min(a, b))));
    }
    cuts.push(line.length - 1);
    return cuts.slice(1).map((end, stop) => ({
      vehicle: route.vehicle,
      gap: [trip, stop, false],
      ends: [calls[stop - 1]?.id, calls[stop]?.id],
      line: end > cuts[stop] ? line.slice(cuts[stop], end + 1) : [line[end], line[end]],
    }));
  });
}

// A ray from a point inside an outline crosses it an odd number of times.
function encloses(corners, { x, y }) {
  const crossed = corners.filter((a, index) => {
    const b = corners.at(index - 1);
    return a.y > y !== b.y > y && x < a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y);
  });
  return crossed.length % 2 === 1;
}
