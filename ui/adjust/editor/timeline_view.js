// The timeline of timeline.py as a place to pick stops up and put them down.

const NEW_TRIP_PX = 10; // past the end of a route
const SCROLL_EDGE_PX = 22;

class TimelineView {
  constructor(box) {
    this.box = box;
  }

  show(html, note) {
    if (html + note === this.shown) return;
    this.shown = html + note;
    const scrolled = this.box.scrollTop;
    this.box.innerHTML = html;
    if (note) addElement(this.box, "p", "note", note);
    this.box.scrollTop = scrolled;
  }

  get rows() {
    return [...this.box.querySelectorAll("[data-vehicle]")];
  }

  rowAt(point) {
    if (!within(this.box, point)) return undefined;
    return this.rows.find((row) => {
      const { top, bottom } = row.getBoundingClientRect();
      return top <= point.y && point.y < bottom;
    });
  }

  // A stop may be only a few pixels wide, so the nearest one counts.
  orderAt(point) {
    const blocks = this.rowAt(point)?.querySelectorAll(".service") ?? [];
    const distance = (block) => {
      const { left, right } = block.getBoundingClientRect();
      return Math.max(left - point.x, point.x - right, 0);
    };
    return nearest([...blocks], distance, 6)?.dataset.order;
  }

  // On a vehicle's name no gap is meant, but its best place.
  targetAt(point) {
    const row = this.rowAt(point);
    if (!row) return null;
    const { vehicle } = row.dataset;
    if (point.x < row.getBoundingClientRect().left || !row.querySelector(".service")) return { vehicle, gap: null };
    let [trip, stop] = [0, 0];
    for (const block of row.querySelectorAll(".service, .reload")) {
      if (middleOf(block) > point.x) break;
      [trip, stop] = block.matches(".reload") ? [trip + 1, 0] : [trip, stop + 1];
    }
    const pastEnd = point.x > endOf(row) + NEW_TRIP_PX;
    return { vehicle, gap: pastEnd && "mayReload" in row.dataset ? [trip + 1, 0, true] : [trip, stop, false] };
  }

  markChosen(orders) {
    const chosen = new Set(orders);
    for (const block of this.box.querySelectorAll("[data-order]")) block.classList.toggle("chosen", chosen.has(block.dataset.order));
  }

  markVehicle(vehicle) {
    for (const row of this.rows) row.previousElementSibling.classList.toggle("on-the-phone", row.dataset.vehicle === vehicle);
    if (vehicle !== this.markedVehicle) this.bringIntoView(this.box.querySelector(".on-the-phone"));
    this.markedVehicle = vehicle;
  }

  scrollTo(order) {
    this.bringIntoView([...this.box.querySelectorAll("[data-order]")].find(({ dataset }) => dataset.order === order));
  }

  bringIntoView(block) {
    if (!block) return;
    const [view, at] = [this.box.getBoundingClientRect(), block.getBoundingClientRect()];
    if (at.top < view.top || at.bottom > view.bottom - 24) this.box.scrollTop += at.top - view.top - view.height / 2;
  }

  scrollNearEdge(point) {
    if (!within(this.box, point)) return;
    const { top, bottom } = this.box.getBoundingClientRect();
    if (point.y < top + SCROLL_EDGE_PX / 2) this.box.scrollTop -= 8;
    if (point.y > bottom - SCROLL_EDGE_PX) this.box.scrollTop += 8;
  }

  markTarget(target) {
    this.box.querySelector(".caret")?.remove();
    for (const row of this.rows) {
      const wanted = row.dataset.vehicle === target?.vehicle;
      for (const part of [row, row.previousElementSibling]) part.classList.toggle("target", wanted);
      if (!wanted || !target.gap) continue;
      const caret = addElement(row, "i", "caret");
      caret.style.left = `${gapPixel(row, target.gap) - row.getBoundingClientRect().left}px`;
    }
  }
}

function gapPixel(row, [trip, stop, newTrip]) {
  if (newTrip) return endOf(row) + NEW_TRIP_PX;
  const blocks = [...row.querySelectorAll(".service, .reload")];
  const reloads = blocks.filter((block) => block.matches(".reload"));
  const next = blocks.indexOf(reloads[trip - 1]) + 1 + stop;
  const [before, after] = [blocks[next - 1], blocks[next]].map((block) => block?.getBoundingClientRect());
  return before && after ? (before.right + after.left) / 2 : before ? before.right + 4 : after.left - 4;
}

function middleOf(block) {
  const { left, right } = block.getBoundingClientRect();
  return (left + right) / 2;
}

function endOf(row) {
  return Math.max(...[...row.querySelectorAll(".driving, .service")].map((block) => block.getBoundingClientRect().right));
}
