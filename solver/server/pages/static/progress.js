// How far the route has got: the published steps, with the server's records and the phone's own taps laid over them.

const ABOUT_AN_ORDER = ["arrived", "done", "failed", "retry"];
const LOADS = ["load", "reload"];

export const isOrder = (step) => step.kind === "order";
export const isCall = (step) => !isOrder(step) && step.kind !== "break";

// Those that count, by their times.
export function reportsOf(view, taps) {
  const own = taps.filter((tap) => tap.key === view.key && tap.state !== "refused");
  const takenBack = new Set([...view.taken_back, ...own.map((tap) => tap.corrects)]);
  const known = new Set(view.reports.map((report) => report.id));
  const reports = [...view.reports, ...own.filter((tap) => tap.event !== "mistake" && !known.has(tap.id))];
  return reports.filter((report) => !takenBack.has(report.id)).sort((a, b) => a.minute - b.minute);
}

// Drivers forget to report, so a report implies those that must come before it.
export class Progress {
  constructor(view, taps) {
    this.view = view;
    this.steps = view.route.steps;
    this.stops = this.steps.filter(isOrder);
    this.calls = this.steps.filter(isCall);
    this.reports = reportsOf(view, taps);
    this.last = new Map(); // by order: the report that gives its state
    this.stretch = -1; // of the last depot call that it has left
    this.isBack = false; // at the call after that one
    this.hasWorked = false; // on this stretch
    this.at = null; // the order where it has arrived
    this.breakdown = null;
    this.breaks = 0;
    this.reports.forEach((report) => this.take(report));
  }

  take(report) {
    const { event } = report;
    if (ABOUT_AN_ORDER.includes(event)) this.visit(report);
    else if (event === "left") this.leave();
    else if (event === "back") this.comeBack();
    else if (event === "break") this.breaks += 1;
    else this.breakdown = event === "stopped" ? report : null;
    if (event === "left" || event === "back") this.at = null;
  }

  visit(report) {
    const { event, order } = report;
    const isOutcome = event === "done" || event === "failed";
    if (this.last.get(order)?.event === "done" && !isOutcome) return;
    this.last.set(order, report);
    if (event === "retry") return;
    this.at = isOutcome ? null : order;
    const stop = this.stop(order);
    // A pickup may be made early. Goods from the depot show that their trip has begun.
    const hasBegun = stop && (stop.from_depot || !this.open.some((each) => each.stretch < stop.stretch));
    this.stretch = Math.max(this.stretch, hasBegun ? stop.stretch : 0);
    this.isBack = false;
    this.hasWorked = true;
  }

  leave() {
    const kind = this.nextCall?.kind;
    const stopsHere = this.stops.some((stop) => stop.stretch === this.stretch);
    const isRepeat = stopsHere && !this.isBack && !this.hasWorked;
    if (kind === "start" || (LOADS.includes(kind) && !isRepeat)) this.stretch += 1;
    this.isBack = this.hasWorked = false;
  }

  comeBack() {
    this.stretch = Math.max(this.stretch, 0);
    if (this.nextCall?.kind === "unload") this.stretch += 1;
    else this.isBack = true;
  }

  stop(order) {
    return this.stops.find((stop) => stop.order === order);
  }

  stateOf(step) {
    if (step.kind === "break")
      return this.steps.filter((each) => each.kind === "break").indexOf(step) < this.breaks ? "done" : "open";
    if (isCall(step)) {
      if (step.stretch <= this.stretch) return "done";
      if (step !== this.nextCall || !this.isBack) return "open";
      return step.kind === "return" ? "done" : "arrived";
    }
    const event = this.last.get(step.order)?.event;
    if (event === "done") return event;
    if (this.view.served_by_others.includes(step.order)) return "needless";
    if (event === "failed") return event;
    return this.at === step.order ? "arrived" : "open";
  }

  isOpen(step) {
    return ["open", "arrived"].includes(this.stateOf(step));
  }

  get open() {
    return this.stops.filter((stop) => this.isOpen(stop));
  }

  // The open stops whose goods are aboard. Those of this trip come first.
  get due() {
    const open = this.open;
    return [...open.filter((stop) => stop.stretch === this.stretch), ...open.filter((stop) => stop.stretch < this.stretch)];
  }

  get nextCall() {
    return this.calls[this.stretch + 1];
  }

  // Undefined when the route is over.
  get next() {
    const here = this.open.find((stop) => stop.order === this.at);
    const call = this.nextCall && this.isOpen(this.nextCall) ? this.nextCall : undefined;
    return here ?? (this.isBack ? undefined : this.due[0]) ?? call;
  }

  // The planned break that comes before this step, if it is not taken yet.
  breakBefore(step) {
    const before = this.steps[this.steps.indexOf(step) - 1];
    return before?.kind === "break" && this.isOpen(before) ? before : undefined;
  }

  // The reports that must be taken back to undo this one: the office may have recorded the same.
  sameAs(report) {
    const own = report.order ? this.reports.filter((each) => each.order === report.order) : [report];
    const same = [];
    for (let at = own.findIndex((each) => each.id === report.id); own[at]?.event === report.event; at--) same.push(own[at]);
    return same;
  }

  // Next stop first, and then what is not to be delivered.
  get aboard() {
    const isDone = (order) => this.last.get(order)?.event === "done";
    const isLoaded = (stop) => (stop.collected_at ? isDone(stop.collected_at) : stop.from_depot);
    const here = this.stops.filter((stop) => stop.stretch === this.stretch);
    const goods = (stop, why, load = stop.load) => ({ ...stop, load, why });
    return [
      ...this.due.filter(isLoaded).map((stop) => goods(stop)),
      ...here
        .filter((stop) => isLoaded(stop) && !this.isOpen(stop) && !isDone(stop.order))
        .map((stop) => goods(stop, "undelivered")),
      ...this.view.route.strays.filter((each) => (each.stretch ?? 0) === this.stretch).map((each) => goods(each, "undelivered")),
      ...here.filter((stop) => stop.pickup && isDone(stop.order)).map((stop) => goods(stop, "picked up", stop.pickup)),
    ];
  }
}
