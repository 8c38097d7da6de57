// Dragging stops on the map, on the timeline and in the tray. The server prices and makes every move.
// A target is `{vehicle, gap}`: no vehicle means the tray, and no gap means the vehicle's best place.

const DRAG_PX = 5; // less than this is a click

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".editor");
  root.editor ??= new Editor(root);
  root.editor.show(data, setTriggerValue);
}

class Editor {
  constructor(root) {
    this.root = root;
    [this.frame, this.tray, this.lassoButton, this.card] = ["iframe", ".tray", ".lasso", ".card"].map((part) => root.querySelector(part));
    this.timeline = new TimelineView(root.querySelector(".rows"));
    this.chosen = [];
    this.frame.reportClick = ({ order }) => this.choose(order ? [order] : []);
    this.frame.onload = () => this.attachMap();
    this.lassoButton.onclick = () => this.setLasso(!this.lasso);
    this.timeline.box.onpointerdown = (event) => this.pressTimeline(event);
    this.tray.onpointerdown = (event) => this.press(event, pagePoint, event.target.dataset.order, true);
    this.tray.onclick = ({ target, detail }) => !detail && target.dataset.order && this.choose([target.dataset.order]); // by keyboard
    root.onpointermove = (event) => this.dragging || this.showTip(event);
    root.onpointerleave = () => this.dragging || (this.card.hidden = true);
  }

  show(data, send) {
    const sameChoice = `${data.chosen}` === `${this.data?.chosen}`;
    Object.assign(this, { data, send, waiting: false, fixed: new Set(data.fixed) });
    this.root.classList.remove("waiting");
    this.root.classList.toggle("recording", data.onThePhone !== null);
    this.timeline.show(data.timeline, data.note);
    this.timeline.markVehicle(data.onThePhone);
    this.showTray();
    if (this.frame.srcdoc !== data.page) [this.map, this.frame.srcdoc] = [null, data.page];
    this.map?.show(data.map, data.chosen);
    this.markChosen(data.chosen);
    if (!sameChoice) {
      this.timeline.scrollTo(data.chosen[0]);
      this.map?.dayMap.bringIntoView(data.chosen[0]);
    }
    if (!this.dragging) this.markTarget(null, []);
  }

  showTray() {
    const { lead, orders, more } = this.data.tray;
    this.tray.replaceChildren();
    addElement(this.tray, "span", "", lead);
    for (const { id, optional, tip } of orders) {
      Object.assign(addElement(this.tray, "button", optional ? "optional" : "", id).dataset, { order: id, tip });
    }
    if (more) addElement(this.tray, "span", "", more);
  }

  attachMap() {
    const inner = this.frame.contentWindow;
    if (!inner.dayMap) return;
    this.map = new MapView(this.frame, this.data.map);
    this.map.show(this.data.map, this.chosen);
    this.markChosen(this.chosen);
    inner.addEventListener("pointerdown", (event) => this.pressMap(event), true);
    // Leaflet must not take a drag of ours for a pan, for a hover or, at its end, for a click.
    for (const type of ["mousedown", "touchstart"]) inner.addEventListener(type, (event) => this.pressed && event.stopPropagation(), true);
    for (const type of ["mousemove", "click"]) inner.addEventListener(type, (event) => this.dragging && event.stopPropagation(), true);
  }

  // While events are recorded, a click anywhere else on a row chooses its vehicle.
  pressTimeline(event) {
    const point = pagePoint(event);
    const [order, vehicle] = [this.timeline.orderAt(point), this.timeline.rowAt(point)?.dataset.vehicle];
    const onARow = event.target.closest(".timeline > :is(b, div)");
    if (order !== undefined) this.press(event, pagePoint, order, true);
    else if (this.data.onThePhone !== null && onARow && !event.button) this.send("choose", { orders: [], vehicle });
  }

  pressMap(event) {
    if (event.target.closest(".leaflet-control, .leaflet-popup")) return;
    const pointOf = (each) => this.map.pagePoint(each);
    if (this.lasso || event.shiftKey) this.follow(event, pointOf, this.outlining(pointOf(event)));
    else this.press(event, pointOf, this.map.orderAt(pointOf(event), this.chosen), false);
  }

  // The map reports its own clicks, since it can list several stops at one address.
  press(event, pointOf, order, chooseOnClick) {
    if (order === undefined) return;
    const gesture = this.fixed.has(order) ? this.refusing(order) : this.carrying(this.chosen.includes(order) ? this.chosen : [order]);
    this.follow(event, pointOf, { ...gesture, click: () => chooseOnClick && this.choose([order]) });
  }

  // Runs a gesture from this press until the pointer is let go, or Escape is pressed.
  follow(event, pointOf, gesture) {
    if (event.button || this.pressed || this.waiting) return;
    const [source, start, listening] = [event.target, pointOf(event), new AbortController()];
    const listen = (target, type, listener) => target.addEventListener(type, listener, { signal: listening.signal });
    const holder = source.closest(".rows, .tray") ?? source; // its children may be redrawn meanwhile
    let point = start;
    const scrolling = setInterval(() => this.dragging && (this.timeline.scrollNearEdge(point), gesture.move(point)), 50);
    const end = (completed) => {
      listening.abort();
      clearInterval(scrolling);
      this.pressed = false;
      this.card.hidden = true;
      this.root.classList.remove("dragging");
      if (this.dragging) gesture.end(completed);
      else if (completed) gesture.click?.();
      setTimeout(() => (this.dragging = false));
    };
    this.pressed = true;
    holder.setPointerCapture(event.pointerId);
    listen(holder, "pointermove", (moved) => {
      point = pointOf(moved);
      this.dragging ||= Math.hypot(point.x - start.x, point.y - start.y) > DRAG_PX;
      this.root.classList.toggle("dragging", this.dragging);
      if (this.dragging) gesture.move(point);
    });
    listen(holder, "pointerup", () => end(true));
    listen(holder, "pointercancel", () => end(false));
    for (const view of [window, this.frame.contentWindow]) listen(view, "keydown", ({ key }) => key === "Escape" && end(false));
  }

  outlining(start) {
    const outline = [start];
    return {
      move: (point) => {
        if (point !== outline.at(-1)) outline.push(point);
        this.map.markOutline(outline);
      },
      end: (completed) => {
        this.map.markOutline([]);
        this.setLasso(false);
        if (completed) this.choose(this.map.ordersInside(outline).filter((order) => !this.fixed.has(order)));
      },
    };
  }

  refusing(order) {
    return { move: (point) => this.showCard(point, { hint: "It is over or under way, so it stays." }, [order]), end: () => {} };
  }

  carrying(orders) {
    const prices = new Map();
    const began = performance.now();
    let target, asked, point;
    const showPrice = () => this.showCard(point, target ? prices.get(asked) : { hint: "Drop it on a route." }, orders);
    const answered = ({ detail }) => (prices.set(detail.key, detail), showPrice());
    return {
      move: (to) => {
        if (!point) {
          document.addEventListener("route-price", answered);
          this.markChosen(orders);
        }
        point = to;
        target = this.targetAt(point, orders);
        const key = JSON.stringify([began, target]);
        if (key !== asked) {
          asked = key;
          this.markTarget(target, orders);
          const question = { key, orders, ...target };
          if (target && !prices.has(key)) document.dispatchEvent(new CustomEvent("route-question", { detail: question }));
        }
        showPrice();
      },
      end: (completed) => {
        document.removeEventListener("route-price", answered);
        if (completed && target) {
          this.waiting = true;
          this.root.classList.add("waiting");
          this.send("drop", { orders, ...target });
        } else {
          this.markTarget(null, orders);
          this.markChosen(this.data.chosen);
        }
      },
    };
  }

  targetAt(point, orders) {
    if (within(this.tray, point)) return { vehicle: null, gap: null };
    const target = this.timeline.targetAt(point) ?? this.map?.targetAt(point, orders, this.fixed);
    return target ? { vehicle: target.vehicle, gap: orders.length > 1 ? null : target.gap } : null;
  }

  markTarget(target, orders) {
    this.tray.classList.toggle("target", target?.vehicle === null);
    this.timeline.markTarget(target);
    this.map?.markTarget(target, orders);
  }

  choose(orders) {
    this.markChosen(orders);
    this.timeline.scrollTo(orders[0]);
    this.send("choose", { orders });
  }

  markChosen(orders) {
    this.chosen = orders;
    this.timeline.markChosen(orders);
    this.map?.markChosen(orders);
    for (const chip of this.tray.querySelectorAll("button")) chip.setAttribute("aria-pressed", orders.includes(chip.dataset.order));
  }

  setLasso(on) {
    this.lasso = on;
    this.lassoButton.setAttribute("aria-pressed", on);
    this.lassoButton.textContent = on ? "Now draw round them" : "Select several stops";
    const pane = this.map?.map.getContainer();
    if (pane) pane.style.cursor = on ? "crosshair" : "";
  }

  showTip(event) {
    const { tip } = event.target.dataset;
    this.card.hidden = !tip;
    if (tip) this.showCard(pagePoint(event), { hint: tip });
  }

  // Without an answer the card says that it waits for one, so that it never shows another place's price.
  showCard(point, answer = { hint: "…" }, orders = []) {
    const { card } = this;
    card.replaceChildren();
    if (orders.length) addElement(card, "b", "", orders.length > 1 ? `${orders.length} stops` : `Order ${orders[0]}`);
    for (const part of ["hint", "price", "measure", "late"]) if (answer[part]) addElement(card, "div", part, answer[part]);
    for (const fault of answer.faults ?? []) addElement(card, "div", "fault", fault);
    card.hidden = false;
    card.style.left = `${Math.min(point.x + 16, innerWidth - card.offsetWidth - 8)}px`;
    card.style.top = `${Math.max(8, point.y - card.offsetHeight - 18)}px`;
  }
}

function pagePoint({ clientX, clientY }) {
  return { x: clientX, y: clientY };
}

function within(element, { x, y }) {
  const box = element.getBoundingClientRect();
  return box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
}

function nearest(things, distanceOf, farthest) {
  let best;
  for (const thing of things) {
    const distance = distanceOf(thing);
    if (distance < farthest) [best, farthest] = [thing, distance];
  }
  return best;
}

// Users' text enters the page as text, never as markup.
function addElement(parent, tag, className, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}
