// The whole route, the goods, and what a new publication has changed.
import { confirmRoute, note, noted, redraw } from "./day.js";
import { button, h, holdTaps, own } from "./dom.js";
import { badge, facts, message, plannedTime, stepRow } from "./parts.js";
import { clock, loadText, orderText, t, titleOf } from "./words.js";

const section = (name, title, hint, rows) =>
  rows.length > 0 && h("section", { "data-list": name }, h("h2", title), hint && h("p.quiet", hint), h("ol.list", rows));
const words = (step, ...lines) =>
  h(
    "span.words",
    own("b", titleOf(step)),
    lines.map((line) => own("small", line)),
  );
const item = (step, ...content) => h("li", { "data-order": step.order }, h("div.item", content));
const idOf = (step) => step.name && step.order && orderText(step.order);

export function routeScreen({ progress }) {
  if (!progress.steps.length) return { content: message("depot", t("You have no stops now")) };
  return {
    content: [
      h("h1.unseen", t("Route")),
      h(
        "ol.list",
        progress.steps.map((step) => stepRow(progress, step)),
      ),
    ],
  };
}

export function goodsScreen({ view, progress }) {
  const amount = (load) => load && h("span.amount", loadText([load[0], 0], view.route.unit), h("small", loadText([0, load[1]])));
  const why = { undelivered: t("Not to be delivered"), "picked up": t("Picked up") };
  const aboard = progress.aboard.map((goods) =>
    item(
      goods,
      goods.why ? badge(goods, "needless") : badge(goods),
      words(goods, idOf(goods), why[goods.why]),
      amount(goods.load),
    ),
  );

  function toLoad(stop) {
    // A tick lapses if the load changes.
    const name = `tick ${stop.order} ${stop.load} ${stop.stretch}`;
    const onchange = ({ target }) => note(view, name, target.checked).then(redraw);
    const box = h("input", { type: "checkbox", checked: Boolean(noted(view, name)), "data-action": name, onchange });
    const ready = stop.ready && t("Ready at {time}", { time: clock(stop.ready) });
    return h(
      "li",
      { "data-order": stop.order },
      h("label.item", badge(stop), words(stop, idOf(stop), ready), amount(stop.load), box),
    );
  }

  const trips = [...new Set(progress.stops.map((stop) => stop.stretch))];
  const lists = trips.map((stretch, index) => {
    const stops = progress.open
      .filter((stop) => stop.stretch === stretch && stop.from_depot && stretch > progress.stretch)
      .reverse();
    const total = [0, 1].map((kind) => stops.reduce((sum, stop) => sum + (stop.load?.[kind] ?? 0), 0));
    const title = trips.length > 1 ? t("Loading list, trip {number}", { number: index + 1 }) : t("Loading list");
    return section(
      "load",
      title,
      [t("Last stop first"), loadText(total, view.route.unit)].filter(Boolean).join(" · "),
      stops.map(toLoad),
    );
  });
  const content = [section("aboard", t("Aboard"), t("Next stop first"), aboard), ...lists];
  return {
    content: content.some(Boolean)
      ? [h("h1.unseen", t("Goods")), content]
      : message("box", t("Nothing aboard, and nothing to load")),
  };
}

export function changesScreen({ view, progress, changes }) {
  const timed = (step) => item(step, badge(step), words(step, step.address), h("time", plannedTime(step)));
  const detailed = ({ step, labels }) =>
    h(
      "li",
      { "data-order": step.order },
      h("div.item", badge(step), words(step, labels.map((label) => t(label)).join(", "))),
      h("div.card", own("p.address", step.address), facts(progress, step)),
    );
  const confirm = () => {
    holdTaps();
    confirmRoute(view);
  };
  return {
    subject: `changes ${view.version}`,
    content: [
      h("h1.news", t("Your route has changed")),
      section(
        "gone",
        t("Taken off your route"),
        t("Do not go there."),
        changes.gone.map((step) => item(step, badge(step, "failed"), words(step, idOf(step)))),
      ),
      section("added", t("New"), "", changes.added.map(timed)),
      section("details", t("Changed details"), "", changes.details.map(detailed)),
      section("sequence", t("New sequence"), "", changes.sequence.map(timed)),
      section(
        "times",
        t("New times"),
        "",
        changes.times.map(({ step, from, to }) =>
          item(step, badge(step), words(step), h("time", h("del", clock(from)), " ", h("ins", clock(to)))),
        ),
      ),
    ],
    buttons: h(
      "div.row",
      { "data-version": view.version },
      button("confirm-changes", "done", t("I have seen this"), confirm, "main"),
    ),
  };
}
