// This link's day as the phone knows it, kept in step with the server.
import { changesSince } from "./changes.js";
import {
  addTap,
  giveUpStranded,
  markWithdrawn,
  minuteAt,
  resendLost,
  sendProofs,
  sendTaps,
  taps,
  UNSENT_KEPT_MS,
} from "./outbox.js";
import { Progress } from "./progress.js";
import { ask, now, TOKEN } from "./server.js";
import { entries, entry, forget, keep, keepUnsaved, load } from "./storage.js";

const TRUSTED_ANSWER_MS = 5000; // a slower one says too little about the server's clock

export const contact = { tried: false, lost: false, refusal: "" };
export const updates = new EventTarget();
export const redraw = () => updates.dispatchEvent(new Event("change"));

let lastView; // a form that is open must still be stored if the link ends meanwhile

const link = () => entries().find((each) => each.token === TOKEN);

// What this phone holds about the route goes with its day.
export const noted = (view, name) => entry(`${name}/${view.key}`)?.value;
export const note = (view, name, value) => keep({ id: `${name}/${view.key}`, value, until: view.expires_ms });

// `phase` is "unknown", "withdrawn", "expired", "closed", "to come" or "running". The first three have no route.
export function today() {
  const own = link();
  if (contact.refusal === "unknown_link" || own?.withdrawn) return { phase: "withdrawn" };
  if (contact.refusal === "expired" || now() >= own?.expires) return { phase: "expired" };
  const view = own && noted(own, "view");
  if (!view) return { phase: "unknown" };
  lastView = view;
  const minute = minuteAt(view, now());
  const progress = new Progress(view, taps());
  const confirmed = noted(view, "confirmed");
  const changes =
    confirmed && confirmed.version !== view.version && !view.closed ? changesSince(confirmed.steps, progress) : null;
  return { phase: view.closed ? "closed" : minute < 0 ? "to come" : "running", view, minute, progress, changes };
}

export async function confirmRoute(view, steps = view.route.steps) {
  await note(view, "confirmed", { version: view.version, steps });
  redraw();
  refresh();
}

export async function report(said, proofs) {
  await load(); // another tab may have made taps that come before this one
  await addTap(today().view ?? lastView, said, proofs);
  redraw();
  send();
}

export async function send() {
  await keepUnsaved();
  await sendTaps(redraw);
  await sendProofs(redraw);
}

let asking = false;
let askAgain = false;

export async function refresh() {
  askAgain = asking;
  if (asking) return;
  asking = true;
  try {
    await fetchRoute();
  } finally {
    asking = false;
  }
  redraw();
  if (askAgain) refresh();
}

async function fetchRoute() {
  const sent = taps().filter((tap) => tap.state === "sent");
  const asked = Date.now();
  const seen = (link() && noted(link(), "confirmed")?.version) ?? 0;
  const { data: view, refusal = "" } = await ask(TOKEN, `route?seen=${seen}`, (data) => data.key && data.expires_ms);
  const answered = Date.now();
  Object.assign(contact, { tried: true, lost: !view && !refusal });
  if (!contact.lost) contact.refusal = refusal;
  if (refusal === "unknown_link") {
    await markWithdrawn(TOKEN);
    await forget((each) => each.id === `view/${link()?.key}`);
  }
  if (refusal === "expired" && link()) await forget((each) => each.until <= link().expires);
  if (!view) return;

  if (!entry("clock") || Math.abs(answered - asked) < TRUSTED_ANSWER_MS) {
    await keep({ id: "clock", ahead: view.now_ms - (asked + answered) / 2 });
  }
  await note(view, "view", view);
  await keep({
    id: `link/${view.key}`,
    key: view.key,
    token: TOKEN,
    expires: view.expires_ms,
    until: view.expires_ms + UNSENT_KEPT_MS,
  });
  await resendLost(view, sent);
  await giveUpStranded(view.now_ms);
  // Only the server's clock may delete anything.
  await forget((each) => each.until < view.now_ms);
  const confirmed = noted(view, "confirmed");
  if (confirmed?.version !== view.version && !view.closed && !today().changes) await confirmRoute(view, confirmed?.steps);
  send();
}
