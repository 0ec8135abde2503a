// The editor's help from the core: mistakes as one types, completion and hover.
import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { type Diagnostic, linter, lintKeymap } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import {
  activateHover,
  type EditorView,
  hoverTooltip,
  keymap,
  type Tooltip,
} from "@codemirror/view";

import type { Answers, Entry, FromService, Question, ToService } from "../threads/protocol.ts";
import { element, prose } from "./dom.ts";
import type { Folders } from "./folders.ts";
import { describe } from "./reference.ts";

/** Milliseconds without typing after which the text is checked. */
const CHECK_DELAY = 350;

export class Service {
  private readonly worker = new Worker(new URL("service.js", import.meta.url), { type: "module" });
  private readonly waiting = new Map<number, (answers: Answers) => void>();
  private count = 0;

  constructor(
    private readonly module: Promise<WebAssembly.Module>,
    private readonly folders: Folders,
  ) {
    this.worker.onmessage = ({ data: { id, answers } }: MessageEvent<FromService>) => {
      this.waiting.get(id)?.(answers);
      this.waiting.delete(id);
    };
  }

  extensions(): Extension {
    return [
      linter((view) => this.diagnose(view), { delay: CHECK_DELAY }),
      autocompletion({ override: [(context) => this.complete(context)], icons: false }),
      hoverTooltip((view, offset) => this.hover(view, offset)),
      this.hoverByKey("F1"),
      keymap.of([...lintKeymap, { key: "Tab", run: acceptCompletion }]),
    ];
  }

  async reference(): Promise<Entry[]> {
    return (await this.ask("reference")).entries;
  }

  async isCorrect(text: string): Promise<boolean> {
    const { diagnostics } = await this.ask("diagnose", text);
    return diagnostics.every(({ severity }) => severity !== "error");
  }

  /** The names of the built-in sounds. */
  async sounds(): Promise<string[]> {
    const { candidates } = await this.ask("complete", 's ""', 's "'.length);
    return candidates.map(({ label }) => label).filter((name) => !this.folders.files.has(name));
  }

  private async ask(name: Question["name"], text = "", offset = 0): Promise<Answers> {
    const id = ++this.count;
    const question = { name, text, offset, sounds: [...this.folders.files.keys()] };
    this.worker.postMessage({ id, module: await this.module, question } satisfies ToService);
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  private async diagnose(view: EditorView): Promise<Diagnostic[]> {
    const { doc } = view.state;
    const { diagnostics } = await this.ask("diagnose", doc.toString());
    return diagnostics.map(({ hint, fix, ...found }) => {
      const apply = (): void => {
        if (view.state.doc === doc) view.dispatch({ changes: fix });
      };
      return {
        ...found,
        renderMessage: () =>
          element("div", "", ...prose(found.message), element("div", "hint", ...prose(hint))),
        actions: fix ? [{ name: "Fix", apply }] : [],
      };
    });
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    // Unasked, it waits for two letters, so that it stays out of the way of rhythms and numbers.
    if (!context.explicit && !context.matchBefore(/[A-Za-z]{2}[\w']*/)) return null;
    const { candidates } = await this.ask("complete", context.state.doc.toString(), context.pos);
    const from = candidates[0]?.from;
    // Enter must start a new line after a name that is already whole.
    const typed = context.state.sliceDoc(from, context.pos);
    const isWhole = !context.explicit && candidates.some(({ label }) => label === typed);
    if (from === undefined || isWhole) return null;
    const options = candidates.map(({ label, detail, description }) => ({
      label,
      detail,
      info: description ? () => element("div", "", ...prose(description)) : undefined,
    }));
    return { from, options, filter: false, getMatch: () => [0, typed.length] };
  }

  /** The answer is fetched first, as the editor drops one that it waits for when a step lights up. */
  private hoverByKey(key: string): Extension {
    let answer: Tooltip | null = null;
    const tooltip = hoverTooltip(() => answer);
    const explain = async (view: EditorView): Promise<void> => {
      const { doc, selection } = view.state;
      const found = await this.hover(view, selection.main.head);
      if (view.state.doc !== doc) return;
      answer = found;
      activateHover(view, selection.main.head, 1, {
        tooltip,
        until: (change) => change.docChanged || change.selection !== undefined,
      });
      answer = null;
    };
    const run = (view: EditorView): boolean => {
      void explain(view);
      return true;
    };
    return [tooltip, keymap.of([{ key, run }])];
  }

  private async hover(view: EditorView, offset: number): Promise<Tooltip | null> {
    const [found] = (await this.ask("hover", view.state.doc.toString(), offset)).hovers;
    if (!found) return null;
    const dom = describe(found);
    const code = (found.drawing || found.examples).trimEnd();
    if (code) dom.append(element("pre", "", code));
    return { pos: found.from, end: found.to, above: true, create: () => ({ dom }) };
  }
}
