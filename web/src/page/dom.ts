// Finding and making elements. Text is always added as text, never as HTML.

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no element ${id}`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, label: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", className, label);
  made.type = "button";
  made.onclick = onClick;
  return made;
}

/** The core's sentences mark code with backquotes. */
export function prose(text: string): (Node | string)[] {
  return text.split(/`([^`\n]+)`/).map((part, i) => (i % 2 ? element("code", "", part) : part));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const SLOT_COLOURS = 8;

/** The CSS variable that holds a slot's colour. */
export function slotColour(slot: string): string {
  const number = /^\d{1,6}$/.test(slot)
    ? Number(slot) + SLOT_COLOURS - 1
    : new TextEncoder().encode(slot).reduce((sum, byte) => sum + byte, 0);
  return `--slot-${number % SLOT_COLOURS}`;
}
