// What differs between the route that the driver has confirmed and the one that is published now.
import { isCall, isOrder } from "./progress.js";
import { N_ } from "./words.js";

const NOTICED_MIN = 5;
const DETAILS = [
  [N_("Name"), ["name"]],
  [N_("Address"), ["address", "directions"]],
  [N_("Phone"), ["phone"]],
  [N_("Time window"), ["windows", "not_after"]],
  [N_("Goods"), ["load", "pickup", "collect", "collected_at", "ready"]],
  [N_("Notes"), ["notes", "extras", "needs"]],
];

const differs = (a, b) => JSON.stringify(a) !== JSON.stringify(b);
const detailsChanged = (old, step) =>
  DETAILS.filter(([, fields]) => fields.some((field) => differs(old[field], step[field]))).map(([label]) => label);

const byId = (steps) => new Map(steps.map((step) => [step.id, step]));

// Null if nothing that is still to do has changed.
export function changesSince(confirmedSteps, progress) {
  const [before, after] = [byId(confirmedSteps), byId(progress.steps)];
  const isAhead = (name) => progress.isOpen(after.get(name));
  const inBoth = (steps) => [...steps.keys()].filter((name) => before.has(name) && after.has(name) && isAhead(name));
  const pairs = inBoth(after).map((name) => ({ old: before.get(name), step: after.get(name) }));
  const sequence = (steps) => inBoth(steps).filter((name) => steps.get(name).kind !== "break");
  const timeOf = (step) => (step.kind === "start" ? step.leave : step.arrive);
  const onlyIn = (steps, others) => [...steps].filter(([name]) => !others.has(name)).map(([, step]) => step);
  // A break or an end that is gone is no news: a plan made later leaves out those that are over.
  const wasAhead = (step) =>
    isOrder(step)
      ? progress.last.get(step.order)?.event !== "done"
      : isCall(step) && step.kind !== "return" && step.stretch > progress.stretch;
  const ahead = progress.steps.filter((step) => step.kind !== "break" && progress.isOpen(step));

  const changes = {
    added: onlyIn(after, before).filter((step) => progress.isOpen(step)),
    gone: onlyIn(before, after).filter(wasAhead),
    sequence: differs(sequence(before), sequence(after)) ? ahead : [],
    details: pairs.map(({ old, step }) => ({ step, labels: detailsChanged(old, step) })).filter(({ labels }) => labels.length),
    times: pairs
      .map(({ old, step }) => ({ step, from: timeOf(old), to: timeOf(step) }))
      .filter(({ from, to }) => Math.abs(to - from) >= NOTICED_MIN),
  };
  return Object.values(changes).some((list) => list.length) ? changes : null;
}
