// Texts, times and amounts in the driver's language.
import catalogues from "./catalogues.js";

export const LANGUAGES = catalogues.names;
export let language = "en";
let texts = new Map();

export function speak(chosen) {
  const wanted = [chosen, ...navigator.languages.map((tag) => tag.split("-")[0].toLowerCase())];
  language = wanted.find((code) => code in LANGUAGES) ?? "en";
  texts = new Map(catalogues.en.map((text, index) => [text, catalogues[language][index]]));
  document.documentElement.lang = language;
}

// Unicode's isolates keep a right-to-left name from turning the sentence round.
export const isolated = (text) => (/[\u0590-\u08ff\u202a-\u202e\ufb1d-\ufefc]/.test(text) ? `\u2068${text}\u2069` : text);

export const t = (text, values = {}) =>
  (texts.get(text) ?? text).replace(/\{(\w+)\}/g, (_, name) => isolated(String(values[name])));

// Marks a text for the catalogues, to be translated later.
export const N_ = (text) => text;

// As on the sheets and in the office: the depot's clock, with 24 hours.
export function clock(minute) {
  const whole = Math.max(0, Math.floor(minute));
  const time = [Math.floor(whole / 60) % 24, whole % 60].map((part) => String(part).padStart(2, "0")).join(":");
  return whole < 1440 ? time : `${time} +${Math.floor(whole / 1440)}`;
}

export const dateText = (date) =>
  new Date(`${date}T12:00Z`).toLocaleDateString(language, { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" });

export function loadText([weight, volume], unit) {
  const figure = (amount) => amount.toLocaleString(language, { maximumFractionDigits: 6, useGrouping: false });
  const parts = [weight && `${figure(weight)} ${unit}`.trim(), volume && t("volume {amount}", { amount: figure(volume) })];
  return parts.filter(Boolean).join(" · ");
}

export function windowText([opens, closes]) {
  if (opens === null) return t("by {time}", { time: clock(closes) });
  return closes === null ? t("from {time}", { time: clock(opens) }) : `${clock(opens)}–${clock(closes)}`;
}

export const orderText = (order) => t("Order {order}", { order });

export function titleOf(step) {
  const place = step.name || t("Depot");
  if (step.kind === "start") return t("Start: {place}", { place });
  if (step.kind === "load") return t("Load: {place}", { place });
  if (step.kind === "reload") return t("Reload: {place}", { place });
  if (step.kind === "unload") return t("Unload: {place}", { place });
  if (step.kind === "return") return t("End: {place}", { place });
  if (step.kind === "break") return t("Break");
  return step.rescue ? t("Collect from a broken-down vehicle") : step.name || orderText(step.order);
}

export const EVENTS = {
  left: N_("Left"),
  arrived: N_("Arrived"),
  done: N_("Done"),
  failed: N_("Failed"),
  retry: N_("Try again"),
  stopped: N_("Breakdown"),
  resumed: N_("Going again"),
  back: N_("Back"),
  break: N_("Break"),
  mistake: N_("Taken back"),
};

export const PROOFS = { photo: N_("Photo"), signature: N_("Signature"), name: N_("Received by"), note: N_("Note") };

// The office gets these in English.
export const REASONS = [
  N_("Nobody there"),
  N_("Closed"),
  N_("Refused"),
  N_("Address not found"),
  N_("No access"),
  N_("Goods damaged or missing"),
  N_("No time left"),
  N_("Other reason"),
];

export function noteText(note) {
  const reason = REASONS.find((each) => note === each || note.startsWith(`${each}: `));
  return reason ? t(reason) + note.slice(reason.length) : note;
}
