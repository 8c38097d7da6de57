// Pieces that several screens show.
import { show } from "./actions.js";
import { h, icon, own } from "./dom.js";
import { isOrder } from "./progress.js";
import { clock, EVENTS, isolated, loadText, noteText, orderText, t, titleOf, windowText } from "./words.js";

export const plannedTime = (step) => clock(step.kind === "start" ? step.leave : step.arrive);

export function badge(step, state = "open") {
  if (["done", "failed", "needless"].includes(state)) return h(`span.badge.${state}`, icon(state));
  return h(`span.badge.${state}`, isOrder(step) ? String(step.number) : icon(step.kind === "break" ? "pause" : "depot"));
}

export function stateText(progress, step) {
  const state = progress.stateOf(step);
  if (state === "needless") return t("No longer needed");
  if (state === "open") return "";
  const record = progress.last.get(step.order);
  return record ? `${t(EVENTS[record.event])} ${clock(record.minute)}` : t(EVENTS[state]);
}

export function stepRow(progress, step) {
  const state = progress.stateOf(step);
  const content = [
    badge(step, state),
    h("span.words", own("b", titleOf(step)), own("small", stateText(progress, step) || step.address)),
    h("time", state === "open" && plannedTime(step)),
  ];
  if (step.kind === "break") return h("li", h("div.item", content));
  const attributes = {
    "data-action": step.id,
    "data-order": step.order,
    "data-state": state,
    "aria-current": step === progress.next && "step",
  };
  return h("li", h("button.item", { ...attributes, onclick: () => show("stop", step.id) }, content));
}

const fact = (label, text) => text && h("div", own("dt", label), own("dd", text));

export function facts(progress, step) {
  const goods = (load) => load && loadText(load, progress.view.route.unit);
  return [
    own("p.note", step.notes),
    h(
      "dl",
      fact(t("Deliver"), goods(step.load)),
      fact(t("Pick up"), goods(step.pickup)),
      step.collect && fact(t("Collect for order {order}", { order: step.collect.order }), goods(step.collect.load) || "–"),
      step.collected_at && fact(t("Goods from"), titleOf(progress.stop(step.collected_at) ?? { order: step.collected_at })),
      fact(t("Time window"), step.windows?.map(windowText).join(", ")),
      step.not_after && fact(t("Not after"), clock(step.not_after)),
      step.extras?.map(([heading, text]) => fact(heading, text)),
      fact(t("Needs"), step.needs?.join(", ")),
      fact(t("Phone"), step.phone),
      ["load", "reload"].includes(step.kind) && fact(t("Leave at"), clock(step.leave)),
    ),
  ];
}

// `Done · Bakery`, for a record or a tap.
export function recordText({ event, order, note }, progress) {
  const stop = progress?.stop(order);
  const parts = [t(EVENTS[event]), order && (stop ? titleOf(stop) : orderText(order)), note && noteText(note)];
  return parts.filter(Boolean).map(isolated).join(" · ");
}

export const message = (picture, title, ...lines) =>
  h(
    "section.message",
    icon(picture),
    h("h1", title),
    lines.map((line) => line && h("p", line)),
  );
