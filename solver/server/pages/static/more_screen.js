// What is not sent, all that is reported, the rarer reports, and the settings.
import * as act from "./actions.js";
import { redraw, send } from "./day.js";
import { button, h, openSheet, closeSheet } from "./dom.js";
import { inState, sendAgain } from "./outbox.js";
import { recordText } from "./parts.js";
import { entry, forget, keep } from "./storage.js";
import { clock, dateText, language, LANGUAGES, N_, orderText, PROOFS, speak, t } from "./words.js";

const APPS = ["Google Maps", "Apple Maps", "Waze", N_("Amap")];
const REFUSALS = {
  expired: N_("Its day was over."),
  not_on_route: N_("That order is not on your route."),
  not_its_day: N_("Its time is not on the route's day."),
  too_large: N_("It is too large."),
  not_a_picture: N_("The picture cannot be read."),
  bad_request: N_("The office's computer cannot use it."),
  lost: N_("The phone has lost it."),
};

// Those of other days too, which the office may still want to hear of.
export function unsentLists({ view, progress }) {
  function list(state, title, hint) {
    const rows = inState(state).map((each) => {
      const isOwn = each.key === view?.key;
      const words =
        each.type === "tap"
          ? recordText(each, isOwn ? progress : undefined)
          : `${t(PROOFS[each.kind])} · ${orderText(each.order)}`;
      const why = state === "refused" && h("small", t(REFUSALS[each.refusal] ?? REFUSALS.bad_request));
      return h(
        "li",
        h("div.item", h("span.words", words, why), h("time", !isOwn && h("small", dateText(each.date)), clock(each.minute))),
      );
    });
    return rows.length > 0 && h("section", { "data-list": state }, h("h2", title), h("p.quiet", hint), h("ol.list", rows));
  }
  const again = () => sendAgain().then(redraw).then(send);
  const remove = () =>
    forget((each) => each.state === "refused")
      .then(closeSheet)
      .then(redraw);
  const askToRemove = () =>
    openSheet(
      t("Remove"),
      h("p", t("The office does not have these. Please tell them.")),
      button("confirm", "", t("Remove"), remove, "bad"),
    );
  const refused = list("refused", t("Not accepted"), t("The office does not have these. Please tell them."));
  return [
    refused && [
      refused,
      h("div.row", button("send-again", "", t("Send again"), again), button("remove", "", t("Remove"), askToRemove)),
    ],
    list("waiting", t("Not sent yet"), t("They are sent while this page is open and has a signal.")),
  ];
}

function choice(name, label, options, chosen, then = () => {}) {
  const onchange = ({ target }) =>
    keep({ id: name, value: target.value })
      .then(() => then(target.value))
      .then(redraw);
  const select = h(
    "select",
    { name, "data-action": name, onchange },
    options.map(([value, text]) => h("option", { value, selected: value === chosen }, text)),
  );
  return h("label.field", h("b", label), select);
}

export const languageChoice = () => [
  choice(
    "language",
    language === "en" ? t("Language") : `${t("Language")} · Language`,
    Object.entries(LANGUAGES),
    language,
    speak,
  ),
  language !== "en" && h("p.quiet", t("Translated by an AI model. It may have mistakes.")),
];

function history({ progress, phase }) {
  const rows = [...progress.reports].reverse().map((record) => {
    const words = recordText(record, progress);
    const takeBack =
      phase === "running" &&
      button(`take-back ${record.id}`, "", t("Take back"), () => act.askToTakeBack(record, words), "slight");
    return h(
      "li",
      h(
        "div.item",
        h("time", clock(record.minute)),
        h("span.words", words, record.by_office && h("small", t("Recorded by the office"))),
        takeBack,
      ),
    );
  });
  return rows.length > 0 && h("section", { "data-list": "reports" }, h("h2", t("Reported today")), h("ol.list", rows));
}

export function moreScreen(day) {
  const { view, progress, phase } = day;
  const isOut = progress.stretch >= 0 && !progress.isBack;
  const apps = [["", t("Ask me")], ...APPS.map((app) => [app, t(app)])];
  const reports = phase === "running" && [
    button("break", "pause", t("Start break"), () => act.tap({ event: "break" })),
    isOut && button("back", "depot", t("Back at the depot"), act.comeBack),
    !progress.breakdown && button("stopped", "warning", t("Breakdown"), act.breakDown, "warning"),
  ];
  return {
    content: [
      h("h1.unseen", t("More")),
      unsentLists(day),
      languageChoice(),
      choice("app", t("Navigation app"), apps, entry("app")?.value),
      history(day),
    ],
    buttons: [act.officeButton(view), reports].flat().some(Boolean) && h("div.row.pairs", act.officeButton(view), reports),
  };
}
