// What the buttons do.
import { redraw, report, send, today } from "./day.js";
import { button, closeSheet, h, holdTaps, openSheet } from "./dom.js";
import { addProofs, proofs } from "./outbox.js";
import { proofFields } from "./proofs.js";
import { entry, keep } from "./storage.js";
import { EVENTS, REASONS, t, titleOf } from "./words.js";

// `step` names one that the driver has picked in place of the next.
export const shown = { tab: "stop", step: undefined };

export function show(tab, step) {
  Object.assign(shown, { tab, step });
  redraw();
}

// `then` is the step to show afterwards, if not the next one.
export async function tap(said, given, then) {
  holdTaps();
  closeSheet();
  navigator.vibrate?.(30);
  await report(said, given);
  show("stop", then);
}

export async function takeBack(record) {
  holdTaps();
  closeSheet();
  const records = today().progress?.sameAs(record) ?? [record];
  for (const each of records) await report({ event: "mistake", order: each.order, corrects: each.id });
  show("stop", today().progress?.stop(record.order)?.id);
}

export function askToTakeBack(record, words) {
  openSheet(
    t("Take this back?"),
    h("p", words),
    button("confirm", "undo", t("Take back"), () => takeBack(record), "main"),
  );
}

// A sheet whose button first asks `fault` whether anything is missing.
function openForm(title, content, fields, confirm, { fault, save }) {
  const trouble = h("p.trouble", { role: "alert" });
  let saving = false;
  async function submit() {
    if (saving) return;
    saving = true;
    const given = await fields.read();
    trouble.textContent = fault(given) || "";
    if (!trouble.textContent) return save(given);
    trouble.scrollIntoView();
    saving = false;
  }
  openSheet(title, [content, fields.elements, trouble], button("confirm", confirm.icon, confirm.text, submit, confirm.look));
}

export function doneWithProof(step) {
  const { view } = today();
  openForm(
    titleOf(step),
    "",
    proofFields(view.proofs),
    { icon: "done", text: t("Done"), look: "good" },
    {
      fault: (given) => view.proof_needed && !Object.keys(given).length && t("The office needs a proof for each stop."),
      save: (given) => tap({ event: "done", order: step.order }, given),
    },
  );
}

export const done = (step) => (today().view.proof_needed ? doneWithProof(step) : tap({ event: "done", order: step.order }));

export function fail(step) {
  const choices = REASONS.map((reason) =>
    h("label.choice", h("input", { type: "radio", name: "reason", value: reason }), t(reason)),
  );
  const group = h("div.choices", { role: "radiogroup", "aria-label": t("Why did it fail?") }, choices);
  const reason = () => group.querySelector(":checked")?.value;
  openForm(
    titleOf(step),
    [h("b", t("Why did it fail?")), group],
    proofFields(["photo", "note"]),
    { icon: "failed", text: t("Failed"), look: "bad" },
    {
      fault: () => !reason() && t("Choose a reason."),
      save: ({ note, ...photo }) =>
        tap({ event: "failed", order: step.order, note: note ? `${reason()}: ${note}` : reason() }, photo),
    },
  );
}

// The kinds that a tap from this phone can still be given.
export function missingProofs(view, record) {
  const kinds = !entry(record.id) ? [] : record.event === "failed" ? ["photo"] : view.proofs;
  return kinds.filter(
    (kind) => !proofs().some((proof) => proof.tap === record.id && proof.kind === kind && proof.state !== "refused"),
  );
}

export function addProofLater(step, record) {
  openForm(
    titleOf(step),
    "",
    proofFields(missingProofs(today().view, record)),
    { icon: "done", text: t("Save"), look: "main" },
    {
      fault: () => "",
      async save(given) {
        holdTaps();
        closeSheet();
        await addProofs(entry(record.id), given);
        redraw();
        send();
      },
    },
  );
}

export function breakDown() {
  const warning = h("p", t("The office may give your other stops to someone else."));
  openForm(
    t(EVENTS.stopped),
    warning,
    proofFields(["note"]),
    { icon: "warning", text: t("Report"), look: "bad" },
    {
      fault: () => "",
      save: ({ note }) => tap({ event: "stopped", note }),
    },
  );
}

// A stop that is reported after this would count as driving out again.
export function comeBack() {
  const count = today().progress.due.length;
  if (!count) return tap({ event: "back" });
  const warning = h("p", t("Stops with no report: {count}. If you have made them, report them first.", { count }));
  openSheet(
    t("Back at the depot"),
    warning,
    button("confirm", "depot", t("I am back"), () => tap({ event: "back" }), "main"),
  );
}

// The app is asked for once.
export function navigateButton({ directions = {} }) {
  if (!Object.keys(directions).length) return null;
  const pick = ([app, address]) => {
    const link = button(app, "navigate", t(app), address);
    link.onclick = () => keep({ id: "app", value: app }).then(closeSheet).then(redraw);
    return link;
  };
  const choose = () => openSheet(t("Navigation app"), Object.entries(directions).map(pick));
  return button("navigate", "navigate", t("Navigate"), directions[entry("app")?.value] ?? choose);
}

export function callButton(numbers = [], text = t("Call"), action = "call") {
  if (!numbers.length) return null;
  const choose = () =>
    openSheet(
      text,
      numbers.map(([written, number]) => button("dial", "call", written, `tel:${number}`)),
    );
  return button(action, "call", text, numbers.length > 1 ? choose : `tel:${numbers[0][1]}`);
}

export const officeButton = (view) => callButton(view.office, t("Call the office"), "office");
