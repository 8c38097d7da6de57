// Stops and routes on Leaflet's canvas, which stays quick with thousands of them.
// Both extend the drawing step of the Leaflet version that is shipped beside this file.

const INK = "#172233";
const QUIET = "#566378";
const DONE = "#1b7340";

const StopMark = L.CircleMarker.extend({
  _updatePath() {
    if (!this._renderer._drawing || this._empty()) return;
    const { colour, ink, text, late, fragile, collects, unserved, square, ringed, locked, trouble, caution, size } = this.options;
    const { over, done, failed } = this.options;
    const pen = this._renderer._ctx;
    const { x, y } = this._point;
    const outline = (radius, fill) => {
      pen.beginPath();
      if (square) pen.rect(x - radius, y - radius, 2 * radius, 2 * radius);
      else pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fillStyle = fill;
      pen.fill();
    };
    const edge = size < 4 ? 0.5 : 1.25;
    pen.globalAlpha = 1;
    if (ringed) outline(size + 7, "rgba(23, 34, 51, 0.45)");
    const alarm = late ? trouble : QUIET;
    if (late || unserved) outline(size + 3 * edge, alarm);
    else if (fragile) outline(size + 4, caution);
    outline(size + (locked ? 1.6 : 1) * edge, locked ? INK : "#fff");
    if (!unserved) outline(size, colour);
    if (over) outline(size - edge, "rgba(255, 255, 255, 0.88)");
    if (size >= 7 && (text || unserved)) {
      pen.font = `700 ${text.length > 2 ? size : size + 2}px system-ui, sans-serif`;
      pen.textAlign = "center";
      pen.textBaseline = "middle";
      pen.fillStyle = unserved ? alarm : over ? QUIET : ink;
      pen.fillText(text || "✕", x, y + 0.5);
    }
    if (collects) {
      const [half, foot] = [Math.max(2.5, size / 2), y - size];
      pen.fillStyle = INK;
      pen.fill(new Path2D(`M${x - half} ${foot}h${2 * half}l${-half} ${-1.4 * half}z`));
    }
    if (failed || (done && size >= 7)) drawOutcome(pen, x + 0.9 * size, y - 0.9 * size, failed, failed ? trouble : DONE);
  },

  resize(size) {
    this.options.size = size;
    // The radius is what Leaflet redraws and takes clicks in, so it covers the rings.
    const { ringed, late, fragile, collects, unserved, square, done, failed } = this.options;
    return this.setRadius((size + (ringed || collects || done || failed ? 7 : late || fragile || unserved ? 4 : 2)) * (square ? 1.4 : 1));
  },
});

// A tick or a cross on a small disc.
function drawOutcome(pen, x, y, failed, colour) {
  pen.beginPath();
  pen.arc(x, y, 5.5, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
  pen.setLineDash([]);
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 1.5 });
  pen.stroke(new Path2D(failed ? `M${x - 2.3} ${y - 2.3}l4.6 4.6m0 -4.6l-4.6 4.6` : `M${x - 2.8} ${y}l2 2.2l3.5 -4.2`));
}

const ARROW_EVERY_PX = 85;

const RouteLine = L.Polyline.extend({
  _updatePath() {
    L.Polyline.prototype._updatePath.call(this);
    if (!this._renderer._drawing) return;
    const pen = this._renderer._ctx;
    const size = 2 + this.options.weight;
    pen.globalAlpha = 1;
    pen.fillStyle = this.options.color;
    pen.beginPath();
    for (const part of this._parts) {
      let ahead = ARROW_EVERY_PX / 2;
      for (let at = 1; at < part.length; at++) {
        const from = part[at - 1];
        const length = from.distanceTo(part[at]);
        const [dx, dy] = [(part[at].x - from.x) / length, (part[at].y - from.y) / length];
        for (; ahead < length; ahead += ARROW_EVERY_PX) {
          const [x, y] = [from.x + dx * ahead, from.y + dy * ahead];
          pen.moveTo(x + dx * size, y + dy * size);
          pen.lineTo(x - (dx + dy) * size, y - (dy - dx) * size);
          pen.lineTo(x - (dx - dy) * size, y - (dy + dx) * size);
        }
        ahead -= length;
      }
    }
    pen.fill();
  },
});

// It lets clicks through, to any order at the depot's own address.
function depotMark(at, letter, name) {
  const html = textElement("span", "", letter);
  if (name) textElement("span", "depot-name", name, html);
  const icon = L.divIcon({ html, className: `depot-mark ${letter === "H" ? "home" : ""}`, iconSize: [20, 20] });
  return L.marker(at, { icon, interactive: false, keyboard: false });
}

// It hangs below its place, so that it covers no stop there.
function breakMark(at, route, detail) {
  const html = textElement("span", "");
  html.style.color = route.colour;
  const icon = L.divIcon({ html, className: "break-mark", iconSize: [14, 14], iconAnchor: [-3, -3] });
  return L.marker(at, { icon, keyboard: false }).bindTooltip(() => describeHalt(`Break of vehicle ${isolated(route.vehicle)}`, detail), { opacity: 1 });
}

// A stopped vehicle, or a stop in vain. They hang to the left of their place, which often has a stop as well.
function mishapMark(at, { kind, vehicle, colour, detail }) {
  const stopped = kind === "stopped";
  const html = textElement("span", "", stopped ? "!" : "–");
  html.style.borderColor = colour;
  const size = stopped ? 20 : 14;
  const icon = L.divIcon({ html, className: `mishap-mark ${kind}`, iconSize: [size, size], iconAnchor: stopped ? [size + 7, size + 7] : [size + 5, -5] });
  const title = stopped ? `Vehicle ${isolated(vehicle)} stands here` : `Stop in vain of vehicle ${isolated(vehicle)}`;
  return L.marker(at, { icon, keyboard: false }).bindTooltip(() => describeHalt(title, detail), { opacity: 1 });
}

// A flag whose foot is where the vehicle is thought to be.
function vanMark(at, route, { detail, quiet }, named) {
  const html = textElement("span", quiet ? "quiet" : "", (named ? isolated(route.vehicle) : "") + (quiet ? " ?" : ""));
  html.style.setProperty("--colour", route.colour);
  html.style.color = route.ink;
  const icon = L.divIcon({ html, className: "van-mark", iconSize: [0, 0] });
  return L.marker(at, { icon, keyboard: false, zIndexOffset: 500 }).bindTooltip(() => describeHalt(`Vehicle ${routeTitle(route)}`, detail), { opacity: 1 });
}

// Users' text enters the page here alone, and never as markup.
function textElement(tag, className, text = "", parent = undefined) {
  const element = L.DomUtil.create(tag, className, parent);
  element.textContent = text;
  return element;
}
