// Taps and proofs. Each is stored first, and is "waiting" until the server has it ("sent") or has refused it ("refused").
// The server knows a tap by its id, so sending one twice, or from two tabs, does no harm.
import { ask, now } from "./server.js";
import { bodyOf, entries, entry, keep, keepTogether, load } from "./storage.js";
import { clock } from "./words.js";

export const UNSENT_KEPT_MS = 7 * 24 * 3600 * 1000; // after its day, so that the driver can still tell the office
const JITTER_MS = 5000; // by which two readings of the server's clock may differ
const PICTURE_PATIENCE_MS = 180000;

const ofType = (type) =>
  entries()
    .filter((each) => each.type === type)
    .sort((a, b) => a.sequence - b.sequence);
export const taps = () => ofType("tap");
export const proofs = () => ofType("proof");
export const inState = (state) => [...taps(), ...proofs()].filter((each) => each.state === state);

// crypto.randomUUID needs HTTPS.
const newId = () => Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");

export function minuteAt(view, ms) {
  return view.now_min === null ? (ms - new Date(`${view.date}T00:00`)) / 60000 : view.now_min + (ms - view.now_ms) / 60000;
}

// With the phone's offset, which gives a day that has no time zone its own.
function timeText(ms) {
  const offset = -new Date(ms).getTimezoneOffset();
  return new Date(ms + offset * 60000).toISOString().replace("Z", (offset < 0 ? "-" : "+") + clock(Math.abs(offset)));
}

export async function addTap(view, said, given = {}) {
  const last = taps().pop();
  let ms = Math.round(now());
  if (last && ms <= last.ms && last.ms - ms < JITTER_MS) ms = last.ms + 1;
  const tap = {
    ...said,
    id: newId(),
    type: "tap",
    state: "waiting",
    sequence: (last?.sequence ?? 0) + 1,
    ms,
    time: timeText(ms),
    minute: minuteAt(view, ms),
    key: view.key,
    date: view.date,
    expires: view.expires_ms,
    until: view.expires_ms + UNSENT_KEPT_MS,
  };
  await keepTogether([{ entry: tap }, ...proofsFor(tap, given)]);
}

export const addProofs = (tap, given) => keepTogether(proofsFor(tap, given));

// `given` has text, or a JPEG's bytes, by the kind of proof.
function proofsFor({ id, key, date, order, minute, sequence, expires, until }, given) {
  const shared = { type: "proof", state: "waiting", tap: id, key, date, order, minute, sequence, expires, until };
  return Object.entries(given).map(([kind, body]) => ({ entry: { ...shared, id: `${id}/${kind}`, kind }, body }));
}

export async function sendAgain() {
  for (const each of inState("refused")) await keep({ ...each, state: "waiting" });
}

// The office may have gone back to a backup. `sent` are taps that it had taken before it gave this view.
export async function resendLost(view, sent) {
  const counts = (id) => view.reports.some((report) => report.id === id);
  const isLost = (tap) => (tap.corrects ? counts(tap.corrects) : !counts(tap.id) && !view.taken_back.includes(tap.id));
  for (const tap of sent) {
    if (tap.key === view.key && isLost(tap)) await keep({ ...tap, state: "waiting", until: tap.expires + UNSENT_KEPT_MS });
  }
}

function postTap(token, { id, event, order, note, corrects, time }) {
  // A mistake names its record alone: the office may have recorded an order that was never on this route.
  const body = JSON.stringify(corrects ? { id, event, corrects, time } : { id, event, order, note, time });
  const headers = { "Content-Type": "application/json" };
  return ask(token, "events", (data) => data.id === id, { method: "POST", body, headers });
}

async function postProof(token, proof) {
  if (entry(proof.tap)?.state === "refused") return { refusal: entry(proof.tap).refusal };
  const body = await bodyOf(proof.id).catch(() => null);
  if (body === null) return {};
  if (body === undefined) {
    await load(); // another tab may have sent it
    return entry(proof.id)?.state === "waiting" ? { refusal: "lost" } : {};
  }
  const headers = { "Content-Type": typeof body === "string" ? "text/plain; charset=utf-8" : "image/jpeg" };
  const isOurs = (data) => data.id === proof.tap;
  return ask(token, `proofs/${proof.id}`, isOurs, { method: "POST", body, headers }, PICTURE_PATIENCE_MS);
}

// Its taps wait for the route's new link.
export async function markWithdrawn(token) {
  await load();
  const link = entries().find((each) => each.token === token && !each.withdrawn);
  if (link) await keep({ ...link, withdrawn: true });
}

// Once their day is over, no new link will come.
export async function giveUpStranded(serverMs) {
  for (const each of inState("waiting")) {
    const link = entry(`link/${each.key}`);
    if (link?.withdrawn && link.expires < serverMs) await keep({ ...each, state: "refused", refusal: "expired" });
  }
}

// Sends one thing at a time, for any route on this phone, and stops at the first that gets no answer.
function sender(list, post) {
  let busy = false;
  const linkOf = (item) => entry(`link/${item.key}`);
  const canGo = (item) => item.state === "waiting" && linkOf(item) && !linkOf(item).withdrawn;
  return async (onProgress) => {
    if (busy) return;
    busy = true;
    try {
      for (let item; (item = list().find(canGo));) {
        const { token } = linkOf(item);
        const { data, refusal } = await post(token, item);
        if (refusal === "unknown_link") await markWithdrawn(token);
        else if (refusal) await keep({ ...item, state: "refused", refusal });
        else if (data) await keep({ ...item, state: "sent", until: item.expires }, null);
        else return;
        onProgress();
      }
    } finally {
      busy = false;
    }
  };
}

// Apart, so that a slow photo holds up no tap.
export const sendTaps = sender(taps, postTap);
export const sendProofs = sender(() => proofs().filter((proof) => entry(proof.tap)?.state !== "waiting"), postProof);
