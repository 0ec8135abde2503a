// The reference: every name of the library by topic, and a search of them.
import type { Documentation, Entry } from "../threads/protocol.ts";
import { byId, element, prose } from "./dom.ts";
import type { Examples } from "./example.ts";

const MAX_RESULTS = 30;

/** The name at the start of a signature, or the second word of a type's declaration. */
const nameOf = (signature: string): string => /^(?:data |type )?(\S+)/.exec(signature)?.[1] ?? "";

export function describe({ signature, description }: Documentation): HTMLElement {
  const name = signature.includes(" :: ") ? signature.slice(0, signature.indexOf(" :: ")) : "";
  const heading = element("div", "signature", element("b", "", name), signature.slice(name.length));
  const box = element("div", "entry", heading);
  if (description) box.append(element("p", "", ...prose(description)));
  return box;
}

/** Lower is better; Infinity if a word is not found. */
function distance(entry: Entry, words: string[]): number {
  const name = nameOf(entry.signature)
    .replace(/^\((.*)\)$/, "$1")
    .toLowerCase();
  const rest = `${entry.description} ${entry.topic}`.toLowerCase();
  const distances = words.map((word) => {
    if (name.includes(word)) return name.indexOf(word) * 10 + name.length - word.length;
    return rest.includes(word) ? 1000 : Infinity;
  });
  return distances.reduce((sum, each) => sum + each);
}

function entryView(entry: Entry, examples: Examples): HTMLElement {
  const box = describe(entry);
  const lines = entry.examples.split("\n").filter(Boolean);
  box.append(...lines.map((line) => examples.expression(line)));
  return box;
}

/** A topic's entries are made when it is first opened, as there are thousands. */
function topicView(topic: string, entries: Entry[], examples: Examples): HTMLElement {
  const box = element("details", "", element("summary", "", topic));
  const fill = (): void => {
    box.append(
      ...entries.filter((each) => each.topic === topic).map((e) => entryView(e, examples)),
    );
  };
  box.addEventListener("toggle", fill, { once: true });
  return box;
}

export function fillReference(entries: Entry[], examples: Examples): void {
  const search = byId("search", HTMLInputElement);
  const titles = new Set(entries.map(({ topic }) => topic));
  const topics = [...titles].map((topic) => topicView(topic, entries, examples));
  const results = (words: string[]): HTMLElement[] => {
    const found = entries
      .map((entry) => ({ entry, distance: distance(entry, words) }))
      .filter(({ distance }) => distance < Infinity)
      .sort((a, b) => a.distance - b.distance);
    const views = found.slice(0, MAX_RESULTS).map(({ entry }) => entryView(entry, examples));
    const more = found.length - views.length;
    const note = more > 0 ? `And ${more} more.` : found.length > 0 ? "" : "Nothing was found.";
    return [...views, element("p", "lead", note)];
  };
  const show = (): void => {
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    byId("entries", HTMLElement).replaceChildren(...(words.length > 0 ? results(words) : topics));
  };
  search.oninput = show;
  show();
}
