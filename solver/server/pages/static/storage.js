// The phone's own storage, which all tabs share. An entry has an `id`, and is deleted after its `until`.
// What cannot be written stays in memory, and is tried again.

const PATIENCE_MS = 4000; // a browser's storage may hang, and must not hold a tap up
let stored = new Map();
const unsaved = new Map(); // by id: { entry, body }
let failed = false;
let connection;

export const otherTabs = "BroadcastChannel" in self ? new BroadcastChannel("fleetfront") : {};
export const isFailing = () => failed && unsaved.size > 0;
export const entry = (id) => unsaved.get(id)?.entry ?? stored.get(id);
export const entries = () => [...new Set([...stored.keys(), ...unsaved.keys()])].map(entry);

function open() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("fleetfront", 1);
    request.onupgradeneeded = () => ["entries", "bodies"].forEach((name) => request.result.createObjectStore(name));
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
    setTimeout(reject, PATIENCE_MS);
  });
}

async function transact(mode, work) {
  try {
    const db = await (connection ??= open());
    return await new Promise((resolve, reject) => {
      const transaction = db.transaction(["entries", "bodies"], mode, { durability: "strict" });
      transaction.oncomplete = () => resolve(request?.result);
      transaction.onabort = () => reject(transaction.error);
      setTimeout(reject, PATIENCE_MS);
      const request = work(transaction.objectStore("entries"), transaction.objectStore("bodies"));
    });
  } catch (error) {
    connection = undefined; // Safari may drop it while the phone is locked
    throw error;
  }
}

export async function load() {
  try {
    stored = new Map((await transact("readonly", (all) => all.getAll())).map((each) => [each.id, each]));
  } catch {
    // The next write fails too, and that is shown.
  }
}

// A `body` is large, and is read only on demand. Null deletes it.
export const keep = (entry, body) => keepTogether([{ entry, body }]);

// All or none, even if the system ends the page meanwhile.
export async function keepTogether(items) {
  const pending = items.map(({ entry, body = unsaved.get(entry.id)?.body }) => ({ entry, body }));
  for (const each of pending) unsaved.set(each.entry.id, each);
  try {
    await transact("readwrite", (all, bodies) => {
      for (const { entry, body } of pending) {
        if (body) bodies.put(body, entry.id);
        else if (body === null) bodies.delete(entry.id);
        all.put(entry, entry.id);
      }
    });
  } catch {
    failed = true;
    return;
  }
  for (const each of pending) {
    stored.set(each.entry.id, each.entry);
    if (unsaved.get(each.entry.id) === each) unsaved.delete(each.entry.id);
  }
  if (!unsaved.size) failed = false;
  otherTabs.postMessage?.("changed");
}

// One by one: there may be room for a tap, and none for its photo.
export async function keepUnsaved() {
  if (failed) await Promise.all([...unsaved.keys()].map((id) => keep(entry(id))));
}

export const bodyOf = async (id) => unsaved.get(id)?.body ?? transact("readonly", (_, bodies) => bodies.get(id));

export async function forget(isOver) {
  const ids = entries()
    .filter(isOver)
    .map((each) => each.id);
  if (!ids.length) return;
  const remove = (...stores) => ids.forEach((id) => stores.forEach((store) => store.delete(id)));
  await transact("readwrite", remove).catch(() => {});
  remove(stored, unsaved);
}
