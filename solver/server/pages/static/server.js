// Asking the drivers' server, and its clock.
import { entry } from "./storage.js";

export const TOKEN = location.pathname.split("/").pop();
const REFUSALS = ["bad_request", "not_on_route", "unknown_link", "id_reused", "expired", "not_a_picture", "not_its_day"];
const quietUntil = new Map(); // by the kind of request

// The server's time, by what the phone's clock was out at the last contact.
export const now = () => Date.now() + (entry("clock")?.ahead ?? 0);

// Gives { data }, or { refusal } with the server's code, or {} if it is worth trying again.
// Only our own JSON counts: a hotspot's login page or a proxy may answer with anything.
export async function ask(token, path, isOurs, options = {}, patienceMs = 15000) {
  const kind = path.split(/[/?]/)[0];
  if (performance.now() < quietUntil.get(kind)) return {};
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), patienceMs);
  try {
    const response = await fetch(`./${token}/${path}`, {
      ...options,
      cache: "no-store",
      redirect: "error",
      signal: giveUp.signal,
    });
    if (response.status === 413) return { refusal: "too_large" };
    if (response.status === 429) {
      quietUntil.set(kind, performance.now() + 1000 * Math.min(Number(response.headers.get("Retry-After")) || 5, 120));
    }
    if (response.status === 429 || response.status >= 500) return {};
    const data = await response.json();
    if (response.ok) return isOurs(data) ? { data } : {};
    return REFUSALS.includes(data.error) ? { refusal: data.error } : {};
  } catch {
    return {};
  } finally {
    clearTimeout(timer);
  }
}
