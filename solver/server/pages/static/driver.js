// The driver's page: the frame around the screens, and when to talk to the server.
import { show, shown, takeBack } from "./actions.js";
import { contact, redraw, refresh, send, today, updates } from "./day.js";
import { button, h, holdTaps, icon, own, paint } from "./dom.js";
import { changesScreen, goodsScreen, routeScreen } from "./list_screens.js";
import { languageChoice, moreScreen, unsentLists } from "./more_screen.js";
import { inState, taps } from "./outbox.js";
import { message, recordText } from "./parts.js";
import { now } from "./server.js";
import { stopScreen } from "./stop_screen.js";
import { entry, isFailing, load, otherTabs } from "./storage.js";
import { dateText, N_, speak, t } from "./words.js";

const SEND_EVERY_MS = 5000;
const ASK_EVERY_MS = 15000;
const UNDO_MS = 20000;
const TABS = {
  stop: { title: N_("Next"), picture: "place", screen: (day) => (day.changes ? changesScreen(day) : stopScreen(day)) },
  route: { title: N_("Route"), picture: "list", screen: routeScreen },
  goods: { title: N_("Goods"), picture: "box", screen: goodsScreen },
  more: { title: N_("More"), picture: "more", screen: moreScreen },
};

let reloadsOffline = Boolean(navigator.serviceWorker?.controller);
let before = {};

function noRouteScreen(day) {
  const messages = {
    withdrawn: () =>
      message(
        "warning",
        t("This link does not work"),
        t("Ask the office for a new one."),
        inState("waiting").length > 0 && t("Open it on this phone, and what is waiting will be sent."),
      ),
    expired: () => message("done", t("This day is over"), t("Each day has a new link.")),
    unknown: () =>
      contact.tried
        ? message("warning", t("No connection"), t("The route will show as soon as there is one."))
        : message("list", t("Loading the route…")),
  };
  return { content: [messages[day.phase](), unsentLists(day), languageChoice()] };
}

function heading({ view }) {
  if (!view) return [];
  const count = inState("waiting").length;
  const status = count
    ? t("Not sent: {count}", { count })
    : contact.lost
      ? t("No connection")
      : inState("refused").length
        ? t("Not accepted")
        : t("All sent");
  const look = count || contact.lost || inState("refused").length ? "waiting" : "sent";
  return [
    h(
      "span.words",
      own("b", view.vehicle),
      h("small", dateText(view.date), view.route.driver && [" · ", h("bdi", view.route.driver)]),
    ),
    h(`button.chip.${look}`, { "data-action": "status", "data-waiting": count, onclick: () => show("more") }, status),
  ];
}

function notices({ view, phase, changes }) {
  const notice = (name, look, text) => h(`p.notice.${look}`, { "data-notice": name }, text);
  const link = (name, look, text, tab) =>
    shown.tab !== tab && h(`button.notice.${look}`, { "data-notice": name, onclick: () => show(tab) }, text, " ›");
  const count = inState("refused").length;
  return (
    view && [
      isFailing() &&
        notice("storage", "alarm", t("This phone's storage is full or blocked. Keep this page open until all is sent.")),
      count > 0 && link("refused", "alarm", t("Not accepted: {count}", { count }), "more"),
      changes && link("changes", "news", t("Your route has changed"), "stop"),
      phase === "closed" && notice("closed", "calm", t("The office has closed this day.")),
      phase === "to come" &&
        notice("to come", "calm", t("This route is for {date}. You can report on that day.", { date: dateText(view.date) })),
      contact.lost && !reloadsOffline && notice("no reload", "news", t("No connection. Carry on, but do not reload this page.")),
    ]
  );
}

function undoLine({ progress, phase }) {
  const last = taps().pop();
  const record = phase === "running" && last && now() - last.ms < UNDO_MS && progress.reports.find((each) => each.id === last.id);
  return (
    record &&
    h(
      "div.undo",
      { "data-tap": record.id },
      h("span", recordText(record, progress)),
      button("undo", "undo", t("Take back"), () => takeBack(record), "slight"),
    )
  );
}

function tabs() {
  const tab = ([name, { title, picture }]) =>
    h(
      "button",
      { "data-action": `tab ${name}`, "aria-current": shown.tab === name && "page", onclick: () => show(name) },
      icon(picture),
      t(title),
    );
  return Object.entries(TABS).map(tab);
}

function draw() {
  const day = today();
  const { subject, content, buttons } = day.view ? TABS[shown.tab].screen(day) : noRouteScreen(day);
  paint("heading", heading(day));
  paint("notices", notices(day));
  paint("screen", content);
  paint("undo", day.view && shown.tab === "stop" && !day.changes && undoLine(day));
  paint("buttons", buttons && h("div", { "data-subject": subject }, buttons));
  paint("tabs", day.view && tabs());
  document.title = day.view ? `${day.view.vehicle} · ${dateText(day.view.date)}` : t("Route");
  document.body.dataset.phase = day.phase;
  document.body.dataset.version = day.view?.version ?? "";

  if (subject !== before.subject || shown.tab !== before.tab) {
    document.getElementById("screen").scrollTop = 0;
    if (shown.tab === "route") document.querySelector("[aria-current=step]")?.scrollIntoView({ block: "center" });
    if (subject && before.phase !== "unknown" && before.tab) holdTaps();
  }
  if (day.changes && !before.changes) navigator.vibrate?.([200, 100, 200]);
  before = { subject, tab: shown.tab, changes: day.changes, phase: day.phase };
}

// Only under HTTPS, or on localhost. A weak signal may break it off, so it is tried until it has worked.
function keepPage() {
  if (!reloadsOffline) navigator.serviceWorker?.register("worker.js").catch(console.warn);
}

// Safari sends nothing in the background, so the page does it all, whenever it may run.
async function wake() {
  await load();
  redraw();
  refresh();
  send();
  keepPage();
}

async function start() {
  await load();
  speak(entry("language")?.value);
  updates.addEventListener("change", draw);
  otherTabs.onmessage = () => load().then(redraw);
  addEventListener("online", wake);
  document.addEventListener("visibilitychange", () => (document.hidden ? send() : wake()));
  setInterval(() => send().then(redraw), SEND_EVERY_MS);
  setInterval(() => document.hidden || contact.refusal === "expired" || refresh(), ASK_EVERY_MS);
  setInterval(keepPage, ASK_EVERY_MS);
  wake();
  reloadsOffline = Boolean(await navigator.serviceWorker?.ready);
  redraw();
}

start().catch(console.warn);
