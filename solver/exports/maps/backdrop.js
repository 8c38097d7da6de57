// What lies under the tiles, and so shows just where there are none: a grid, or an extract's main streets.

const STREET_STYLES = [
  { color: "#e3c99a", weight: 3.5 },
  { color: "#c5ccd6", weight: 2.6 },
  { color: "#d0d6df", weight: 1.8 },
  { color: "#dce1e8", weight: 1.1 },
];

function drawBackdrop(map, geographic) {
  const pane = "backdrop";
  map.createPane(pane).style.zIndex = 150;
  const quiet = { pane, renderer: L.canvas({ pane, padding: 0.5 }), interactive: false };
  const grid = L.layerGroup().addTo(map);
  const streets = L.layerGroup().addTo(map);

  function roundStep(least) {
    const power = 10 ** Math.floor(Math.log10(least));
    return [1, 2, 5, 10].find((factor) => factor * power >= least) * power;
  }

  function gridLines(low, high, pixels, line, labelPlace, className) {
    const step = roundStep(((high - low) * 60) / pixels);
    for (let count = Math.ceil(low / step), drawn = 0; count * step < high && drawn < 200; count++, drawn++) {
      const value = count * step;
      grid.addLayer(L.polyline(line(value), { ...quiet, color: "#e2e7ee", weight: 1 }));
      if (geographic) continue;
      const html = textElement("span", "", `${+value.toPrecision(10)}`);
      const icon = L.divIcon({ html, className: `grid-label ${className}`, iconSize: [0, 0] });
      grid.addLayer(L.marker(labelPlace(value), { ...quiet, icon, keyboard: false }));
    }
  }

  function drawGrid() {
    grid.clearLayers();
    const size = map.getSize();
    if (streets.getLayers().length || !size.x || !size.y) return;
    const view = map.getBounds();
    const [south, north, west, east] = [view.getSouth(), view.getNorth(), view.getWest(), view.getEast()];
    gridLines(west, east, size.x, (x) => [[south, x], [north, x]], (x) => [north, x], "across");
    gridLines(south, north, size.y, (y) => [[y, west], [y, east]], (y) => [y, west], "down");
  }

  map.on("moveend", drawGrid);

  let scale;
  function showScale(miles) {
    if (!geographic || scale?.options.imperial === miles) return;
    scale?.remove();
    scale = L.control.scale({ imperial: miles, metric: !miles, position: "topleft" }).addTo(map);
  }

  function showStreets(ranks) {
    streets.clearLayers();
    for (const { rank, lines } of [...ranks].sort((a, b) => b.rank - a.rank)) {
      streets.addLayer(L.polyline(lines, { ...quiet, ...(STREET_STYLES[rank] ?? STREET_STYLES.at(-1)) }));
    }
    drawGrid();
  }

  return { showStreets, showScale };
}
