// Which text the editor holds. The address's fragment decides: a sample piece, a shared text, or
// else the visitor's own. Edits to the first two are kept apart, for as long as the tab is open.
import pieces from "generated:pieces";

import { byId, messageOf } from "./dom.ts";
import type { Editor } from "./editor.ts";
import type { Messages } from "./messages.ts";
import { fragmentOf, isShareFragment, MAX_SHARED_BYTES, textOf } from "./share.ts";
import { load, save } from "./storage.ts";

const PIECE_PREFIX = "#piece=";

const WELCOME = `-- Press Play to hear it all.
-- Ctrl-Enter plays one block.
-- Ctrl-. stops the music.

setcps 0.5

d1 $ s "bd [~ bd] [~ bd] ~, ~ cp ~ cp"

d2 $ s "[hh*2]!3 [hh ho]" # gain "[0.85 1]*4"

d3 $ note ("0 [~ 0] [~ 0] [12 0]" |+ "<-3 -7 0 -5>")
  # s "bass" # cut 1

-- Change it while it plays!
d4 $ every 4 rev $ off 0.125 (|+ note 12)
  $ note (arp "updown" "<a4'min f4'maj c5'maj g4'maj>")
  # s "arpy" # room 0.3 # size 0.8
`;

interface Visit {
  fragment: string;
  title: string;
  text: string;
}

const ownText = (): string => load("local", "text") ?? WELCOME;

export class Documents {
  private visit?: Visit;
  private hasWarned = false;
  private readonly menu = byId("pieces", HTMLSelectElement);

  constructor(
    private readonly editor: Editor,
    private readonly messages: Messages,
  ) {
    this.menu.append(...Object.keys(pieces).map((name) => new Option(name, PIECE_PREFIX + name)));
    this.menu.onchange = () => void this.go(this.menu.value);
    byId("visit-leave", HTMLButtonElement).onclick = () => void this.go("");
    byId("visit-keep", HTMLButtonElement).onclick = () => void this.keep();
    byId("visit-reset", HTMLButtonElement).onclick = () => {
      if (this.visit) editor.replace(this.visit.text);
    };
    addEventListener("hashchange", () => void this.open());
    // Another tab has changed the visitor's text, which this one must not overwrite with the old.
    addEventListener("storage", () => {
      if (!this.visit && ownText() !== editor.text) editor.replace(ownText());
    });
    editor.onEdit = () => {
      this.store();
    };
  }

  /** Opens what the address names. */
  async open(): Promise<void> {
    const fragment = location.hash;
    const visit = await this.visitOf(fragment);
    if (fragment !== location.hash) return;
    this.visit = visit;
    const text = visit ? (load("session", fragment) ?? visit.text) : ownText();
    // A newcomer's first Ctrl-Enter must make a sound.
    this.editor.open(text, text === WELCOME ? text.indexOf("d1") : 0);
    this.menu.value = visit && fragment.startsWith(PIECE_PREFIX) ? fragment : "";
    byId("visit", HTMLElement).hidden = !visit;
    byId("visit-title", HTMLElement).textContent = visit?.title ?? "";
    this.showWhetherEdited();
  }

  /** Opens a file as a shared text, so that the visitor's own is untouched. */
  async openFile(file: File): Promise<void> {
    if (file.size > MAX_SHARED_BYTES) throw new Error(`${file.name} is larger than 4 MiB`);
    await this.go(await fragmentOf(await file.text()));
    byId("visit-title", HTMLElement).textContent = `The file “${file.name}”.`;
  }

  async link(): Promise<string> {
    return new URL(await fragmentOf(this.editor.text), location.href).href;
  }

  private async visitOf(fragment: string): Promise<Visit | undefined> {
    const piece = Object.entries(pieces).find(([name]) => PIECE_PREFIX + name === fragment);
    if (piece) return { fragment, title: `The piece “${piece[0]}”.`, text: piece[1] };
    if (!isShareFragment(fragment)) return undefined;
    try {
      return { fragment, title: "Shared code.", text: await textOf(fragment) };
    } catch (error) {
      this.messages.add("error", messageOf(error));
      return undefined;
    }
  }

  private async go(fragment: string): Promise<void> {
    history.pushState(null, "", location.pathname + location.search + fragment);
    await this.open();
  }

  /** Done as an edit of the visitor's own text, so that it can be undone. */
  private async keep(): Promise<void> {
    const text = this.editor.text;
    await this.go("");
    this.editor.replace(text);
    this.messages.add("notice", "This is now your text. Undo brings the old one back.");
  }

  private store(): void {
    const text = this.editor.text;
    const isStored = this.visit
      ? save("session", this.visit.fragment, text === this.visit.text ? null : text)
      : save("local", "text", text);
    if (!isStored && !this.hasWarned) {
      this.messages.add(
        "warning",
        "This browser will not keep your text. Share saves it in a link.",
      );
    }
    this.hasWarned = !isStored;
    this.showWhetherEdited();
  }

  private showWhetherEdited(): void {
    byId("visit-reset", HTMLElement).hidden = this.visit?.text === this.editor.text;
  }
}
