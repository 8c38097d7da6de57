// The map's words: the signs of its key, and what a stop or a route says when it is pointed at.

const inTrouble = (stop) => Boolean(stop.late || (stop.unserved && !stop.optional));
const isFragile = (data, stop) => Boolean(!stop.over && data.risk?.[stop.id]?.fragile);
// As `isolated` in direction.py, for the vehicles' ids.
const isolated = (name) => (/^[\0-\u058f]*$/.test(name) ? name : `\u2068${name}\u2069`);

// Each is [whether this map uses it, its class, its words].
function signsOf(data, tilesFail) {
  return [
    [data.vans?.length, "van", "Vehicle, at its estimated place"],
    [data.routes.some((route) => route.driven), "driven", "Driven"],
    [data.depot && data.routes.length, "depot", "Depot"],
    [data.depots.some((depot) => depot.mark === "H"), "home", "Own start or end"],
    [data.routes.some((route) => route.breaks.length), "break", "Break"],
    [data.stops.some((stop) => stop.collects), "collects", "Collects goods"],
    [data.stops.some((stop) => isFragile(data, stop)), "fragile", "Fragile: may be late"],
    [data.stops.some((stop) => stop.over === "done"), "done", "Done"],
    [data.stops.some((stop) => stop.over === "assumed"), "assumed", "Assumed done"],
    [data.stops.some((stop) => stop.over === "failed"), "failed", "Failed"],
    [data.mishaps?.some(({ kind }) => kind === "in-vain"), "in-vain", "Stop in vain"],
    [data.mishaps?.some(({ kind }) => kind === "stopped"), "stopped", "Stopped vehicle"],
    [data.stops.some((stop) => stop.late), "late", "Late"],
    [data.stops.some((stop) => stop.unserved && !stop.optional), "unserved", "Not served"],
    [data.stops.some((stop) => stop.optional), "unserved optional", "Left out, at its price"],
    [data.stops.some((stop) => stop.locked), "locked", "Locked"],
    [data.stops.some((stop) => stop.endsRoute), "end", "Route ends here"],
    [data.routes.some((route) => route.lines.length > 1), "trip", "After a reload"],
    [tilesFail && !data.streets?.length && data.routes.length, "offline", "No map tiles"],
  ];
}

function routeTitle({ vehicle, driver }) {
  return isolated(vehicle) + (driver ? ` · ${isolated(driver)}` : "");
}

// With `choose`, each stop is a button.
function describeStops(data, stops, most, choose) {
  const box = textElement("div", "stop-list");
  for (const stop of stops.slice(0, most)) {
    const entry = textElement(choose ? "button" : "div", "stop", "", box);
    const risk = !stop.over && data.risk?.[stop.id];
    textElement("b", "", stop.title, entry);
    if (stop.number) textElement("div", "", `Stop ${stop.number} of vehicle ${routeTitle(data.routes[stop.route])}`, entry);
    if (stop.detail) textElement("div", inTrouble(stop) || stop.over === "failed" ? "trouble" : "", stop.detail, entry);
    if (stop.goods) textElement("div", "", stop.goods, entry);
    if (risk) textElement("div", risk.fragile ? "fragile" : "", risk.detail, entry);
    if (choose) entry.onclick = () => choose(stop);
  }
  if (stops.length > most) textElement("div", "", `and ${stops.length - most} more: click for all`, box);
  return box;
}

function describeRoute(route) {
  const box = textElement("div", "stop-list");
  textElement("b", "", `Vehicle ${routeTitle(route)}`, box);
  if (route.driver_phone) textElement("div", "", isolated(route.driver_phone), box);
  textElement("div", "", route.detail, box);
  for (const fault of route.faults) textElement("div", "trouble", fault, box);
  return box;
}

function describeHalt(title, detail) {
  const box = textElement("div", "stop-list");
  textElement("b", "", title, box);
  textElement("div", "", detail, box);
  return box;
}
