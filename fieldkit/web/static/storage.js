// The browser's storage, which may be turned off or full. Each record has a key of its own, so that tabs never
// write over each other's.

// Plain http has no crypto.randomUUID.
export function newId() {
  return [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

function attempt(action, otherwise) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

export const read = (key, area = "localStorage") => attempt(() => JSON.parse(window[area].getItem(key)), null);
export const remove = (key) => attempt(() => localStorage.removeItem(key));
export const keysFrom = (start) => attempt(() => Object.keys(localStorage), []).filter((key) => key.startsWith(start));

// Returns whether it was kept.
export function write(key, value, area = "localStorage") {
  return attempt(() => (window[area].setItem(key, JSON.stringify(value)), true), false);
}
