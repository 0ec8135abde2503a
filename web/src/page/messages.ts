// The list of results, warnings and errors under the editor.
import { byId, element, prose } from "./dom.ts";

export type Level = "output" | "notice" | "warning" | "error";

const MAX_MESSAGES = 50;
const MAX_MESSAGE_LENGTH = 4000;

/** "SOURCE:LINE:COLUMN: LEVEL: " or "tidalc: LEVEL: ", as the core begins a message. */
const HEADING = /^(?:tidalc|(.*?):(\d+):(\d+)): (?:(error|warning): |note: )?/;

/** What a page has no use for: the numbered line of code, its carets, and the name of an option. */
const TERMINAL_PARTS = /^ *\d* \| .*\n?| \(--[a-z-]+\)/gm;

export class Messages {
  private readonly list = byId("messages", HTMLElement);

  /** Gives a function that shows a place in the editor, or nothing if the text has gone. */
  locate: (source: string, line: number, column: number) => (() => void) | undefined = () =>
    undefined;

  add(level: Level, text: string, ...more: Node[]): HTMLElement {
    const shown = text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text;
    const parts = level === "output" ? [shown] : prose(shown);
    const item = element("div", `message ${level}`, ...parts, ...more);
    this.list.append(item);
    if (this.list.childElementCount > MAX_MESSAGES) this.list.firstElementChild?.remove();
    requestAnimationFrame(() => (this.list.scrollTop = this.list.scrollHeight));
    return item;
  }

  /** Adds what the core has written to its standard error. */
  addReport(report: string): void {
    const [heading = "", source, line, column, level = "notice"] = HEADING.exec(report) ?? [];
    const item = this.add(
      level as Level,
      report.slice(heading.length).replace(TERMINAL_PARTS, "").trim(),
    );
    if (source === undefined) return;
    const place = element("button", "link", `line ${Number(line)}`);
    const show = this.locate(source, Number(line), Number(column));
    place.disabled = !show;
    place.onclick = show ?? null;
    item.prepend(place, " ");
  }

  clear(): void {
    this.list.replaceChildren();
  }
}
