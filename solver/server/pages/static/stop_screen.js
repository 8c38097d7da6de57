// One step with its buttons: the next, or one that the driver has picked.
import * as act from "./actions.js";
import { button, h, own } from "./dom.js";
import { badge, facts, message, plannedTime, recordText, stateText, stepRow } from "./parts.js";
import { isOrder } from "./progress.js";
import { clock, noteText, orderText, t, titleOf } from "./words.js";

const STEPS_AHEAD = 3;
const row = (...buttons) => buttons.some(Boolean) && h("div.row", buttons);

export function stopScreen(day) {
  const { progress } = day;
  const picked = progress.steps.find((step) => step.id === act.shown.step);
  if (!picked && progress.breakdown) return breakdownScreen(day);
  const step = picked ?? progress.next;
  if (!step) return endScreen(day);
  const others = progress.steps.filter((each) => each !== step && progress.isOpen(each)).slice(0, STEPS_AHEAD);
  return {
    subject: step.id,
    content: [
      breakLine(day, step),
      card(day, step),
      others.length > 0 && [
        h("h2", t("Still to do")),
        h(
          "ol.list",
          others.map((each) => stepRow(progress, each)),
        ),
      ],
    ],
    buttons: isOrder(step) ? orderButtons(day, step) : depotButtons(day, step),
  };
}

function card({ progress }, step) {
  const state = progress.stateOf(step);
  const record = progress.last.get(step.order);
  const where = isOrder(step) && t("Stop {number} of {count}", { number: step.number, count: progress.stops.length });
  return h(
    "article.card",
    { "data-order": step.order, "data-kind": step.kind, "data-state": state },
    h(
      "div.top",
      badge(step, state),
      h("span", where, step.name && step.order && own("small", orderText(step.order))),
      h("time", h("small", t("Planned")), plannedTime(step)),
    ),
    own("h1", titleOf(step)),
    own("p.address", step.address),
    state !== "open" &&
      h(
        `p.state.${state}`,
        stateText(progress, step),
        record?.note && own("small", noteText(record.note)),
        record?.by_office && h("small", t("Recorded by the office")),
      ),
    state === "needless" && h("p.note", t("Another driver has done this stop.")),
    step.doubtful_place && h("p.note", t("Go by the address: the place on the map may be wrong.")),
    progress.isOpen(step) && goodsWarning(progress, step),
    facts(progress, step),
  );
}

function goodsWarning(progress, step) {
  const source = progress.stop(step.collected_at);
  const isLater = step.from_depot && step.stretch > Math.max(progress.stretch, 0) && progress.nextCall?.kind === "reload";
  if (source && progress.stateOf(source) !== "done") return h("p.note", t("Its goods have not been collected."));
  return isLater && h("p.note", t("Its goods are loaded on a later trip."));
}

function breakLine({ view, progress, minute, phase }, step) {
  const last = progress.reports[progress.reports.length - 1];
  const until = last?.event === "break" && last.minute + view.route.break_min;
  if (until && minute < until) return h("p.notice.calm", t("Break until {time}", { time: clock(until) }));
  const planned = phase === "running" && progress.breakBefore(step);
  const begin = button("break", "pause", t("Start break"), () => act.tap({ event: "break" }), "slight");
  return planned && h("div.notice.calm.split", t("Break planned at {time}", { time: clock(planned.arrive) }), begin);
}

function orderButtons({ view, progress, phase }, step) {
  const { order } = step;
  const state = progress.stateOf(step);
  const record = progress.last.get(order);
  const reach = [act.navigateButton(step), act.callButton(step.dial)];
  if (phase !== "running") return row(...reach);
  const toNext = button("next", "go", t("Next stop"), () => act.show("stop"), "main.wide");
  const takeBack =
    record && button("take-back", "undo", t("Take back"), () => act.askToTakeBack(record, recordText(record, progress)));
  if (state === "needless") return row(toNext);
  if (!progress.isOpen(step)) {
    const proof =
      act.missingProofs(view, record).length > 0 && button("proof", "camera", t("Proof"), () => act.addProofLater(step, record));
    const retry =
      state === "failed" && button("retry", "place", t("Try again"), () => act.tap({ event: "retry", order }, {}, step.id));
    return [row(reach[1], proof, takeBack), row(retry, toNext)];
  }
  return [
    row(
      ...reach,
      state === "arrived" ? takeBack : button("arrived", "place", t("Arrived"), () => act.tap({ event: "arrived", order })),
    ),
    row(
      button("failed", "failed", t("Failed"), () => act.fail(step), "warning"),
      view.proofs.length > 0 && !view.proof_needed && button("proof", "camera", t("Proof"), () => act.doneWithProof(step)),
      button("done", "done", t("Done"), () => act.done(step), "good.wide"),
    ),
  ];
}

function depotButtons({ progress, phase }, step) {
  const loads = ["start", "load", "reload"].includes(step.kind);
  const hasGoods = progress.stops.some((stop) => stop.stretch === step.stretch && stop.from_depot);
  const tools = [act.navigateButton(step), hasGoods && button("goods", "box", t("Loading list"), () => act.show("goods"))];
  if (phase !== "running") return row(...tools);
  if (step !== progress.nextCall || !progress.isOpen(step))
    return [row(...tools), row(button("next", "go", t("Next stop"), () => act.show("stop"), "main"))];
  // For a driver who has long since left, and would record a wrong time.
  const first = progress.open.find((stop) => stop.stretch >= step.stretch);
  const skip = loads && first && button("skip", "place", t("Already left"), () => act.show("stop", first.id));
  const words = step.kind === "load" ? t("Arrived") : t("I am back");
  const back =
    step.kind !== "start" && !progress.isBack && button("back", "depot", words, act.comeBack, loads ? "plain" : "main");
  return [
    row(...tools, skip),
    row(back, loads && button("left", "go", t("Leave now"), () => act.tap({ event: "left" }), "main.wide")),
  ];
}

function breakdownScreen({ view, progress, phase }) {
  const since = t("Reported at {time}. Tell the office where you are.", { time: clock(progress.breakdown.minute) });
  return {
    subject: "breakdown",
    content: message("warning", t("Breakdown"), since),
    buttons: [
      row(act.officeButton(view)),
      phase === "running" && row(button("resumed", "go", t("Going again"), () => act.tap({ event: "resumed" }), "main")),
    ],
  };
}

function endScreen({ view, progress, phase }) {
  const count = (state) => progress.stops.filter((stop) => progress.stateOf(stop) === state).length;
  const tally = t("Done: {done}. Failed: {failed}.", { done: count("done"), failed: count("failed") });
  const { open } = progress;
  return {
    subject: "end",
    content: [
      progress.steps.length
        ? message("done", t("The route is finished"), tally)
        : message("depot", t("You have no stops now"), t("New ones will show here.")),
      open.length > 0 && [
        h("h2", t("No report yet")),
        h(
          "ol.list",
          open.map((stop) => stepRow(progress, stop)),
        ),
      ],
    ],
    buttons: row(
      act.officeButton(view),
      phase === "running" && open.length > 0 && button("left", "go", t("Leave again"), () => act.tap({ event: "left" })),
    ),
  };
}
