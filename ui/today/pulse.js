// Two components share this script. The timed one says which drawing is due, and the one in the board asks for it.

const LOOK_EVERY_MS = 100;
const AFTER_A_CLICK_MS = 600; // a click may lead to another page, which a request from this one would undo
const ASK_AGAIN_MS = 5000;

export default function ({ data, setTriggerValue }) {
  if ("due" in data) {
    document.dueDrawing = data.due;
    return () => (document.dueDrawing = 0);
  }
  document.stopAskingForDrawings?.();
  let askedAt = 0;
  const touched = () => (document.touchedAt = Date.now());
  const timer = setInterval(() => {
    const waits = Date.now() - document.touchedAt < AFTER_A_CLICK_MS || Date.now() - askedAt < ASK_AGAIN_MS;
    if (waits || document.hidden || !(document.dueDrawing > data.drawn)) return;
    askedAt = Date.now();
    setTriggerValue("due", document.dueDrawing);
  }, LOOK_EVERY_MS);
  const kinds = ["pointerdown", "click"];
  for (const kind of kinds) document.addEventListener(kind, touched, true);
  return (document.stopAskingForDrawings = () => {
    clearInterval(timer);
    for (const kind of kinds) document.removeEventListener(kind, touched, true);
  });
}
