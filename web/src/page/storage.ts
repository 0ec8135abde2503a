// What the browser keeps for the page. The keys carry the version of their values' form.

const PREFIX = "tidalc.v1.";

/** "local" lasts, and "session" lasts as long as the tab. */
export type Area = "local" | "session";

const storageOf = (area: Area): Storage => (area === "local" ? localStorage : sessionStorage);

/** null if there is no value, or if the browser forbids storage. */
export function load(area: Area, key: string): string | null {
  try {
    return storageOf(area).getItem(PREFIX + key);
  } catch {
    return null;
  }
}

/** null removes the value. False if the browser forbids storage, or it is full. */
export function save(area: Area, key: string, value: string | null): boolean {
  try {
    if (value === null) storageOf(area).removeItem(PREFIX + key);
    else storageOf(area).setItem(PREFIX + key, value);
    return true;
  } catch {
    return false;
  }
}
