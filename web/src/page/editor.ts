// A CodeMirror editor for Tidal code. It remembers the versions of its text that have been
// evaluated, and the edits since each, so that a place in one of them can be shown in today's text.
import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import {
  type ChangeDesc,
  EditorState,
  type Extension,
  type Range,
  StateEffect,
  StateField,
  type Text,
} from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap } from "@codemirror/view";

import type { Place, Source, Span } from "../threads/protocol.ts";
import { tidalSyntax } from "./syntax.ts";

/** Past this, the version whose steps have been silent longest is forgotten. */
const MAX_VERSIONS = 64;

const FLASH_MILLISECONDS = 250;

interface Version {
  text: Text;
  edits: ChangeDesc;
}

/** A set of marks that is replaced as a whole, and follows edits meanwhile. */
class Marks {
  private readonly effect = StateEffect.define<DecorationSet>();
  readonly field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) =>
      effects.find((each): each is StateEffect<DecorationSet> => each.is(this.effect))?.value ??
      marks.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  set(view: EditorView, ranges: Range<Decoration>[]): void {
    view.dispatch({ effects: this.effect.of(Decoration.set(ranges, true)) });
  }
}

const stepMarks = new Marks();
const flashMarks = new Marks();
let versionCount = 0;

function offsetOf(text: Text, [line, column]: [number, number]): number {
  const found = text.line(Math.max(1, Math.min(line, text.lines)));
  let offset = 0;
  for (let i = 1; i < column && offset < found.length; i++) {
    offset += (found.text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  }
  return found.from + offset;
}

export class Editor {
  readonly view: EditorView;
  onEdit = (): void => undefined;
  private readonly versions = new Map<string, Version>();
  private readonly extensions: Extension;
  private litSteps = "";
  private flashTimer = 0;

  constructor(parent: HTMLElement, label: string, text: string, more: Extension) {
    this.extensions = [
      more,
      tidalSyntax,
      history(),
      bracketMatching(),
      closeBrackets(),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
      stepMarks.field,
      flashMarks.field,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, changes }) => {
        if (!docChanged) return;
        for (const each of this.versions.values()) each.edits = each.edits.composeDesc(changes);
        this.onEdit();
      }),
    ];
    this.view = new EditorView({ parent, doc: text, extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get cursorLine(): number {
    return this.view.state.doc.lineAt(this.view.state.selection.main.head).number;
  }

  /** Starts afresh with another text. */
  open(text: string, cursor: number): void {
    this.versions.clear();
    this.view.setState(
      EditorState.create({ doc: text, selection: { anchor: cursor }, extensions: this.extensions }),
    );
  }

  /** Replaces the text as an edit, which can be undone. */
  replace(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }

  /** The present text, under a name by which places in it can be found later. */
  snapshot(): Source {
    const name = `text-${++versionCount}`;
    const { state } = this.view;
    this.versions.set(name, { text: state.doc, edits: state.changes().desc });
    const [oldest = name] = this.versions.keys();
    if (this.versions.size > MAX_VERSIONS) this.versions.delete(oldest);
    return { name, text: this.text };
  }

  /** Where a place is now; nothing if it is another editor's, or has been deleted. */
  spanOf(place: Place): Span | undefined {
    const version = this.versions.get(place.source);
    if (!version) return undefined;
    this.versions.delete(place.source);
    this.versions.set(place.source, version);
    const from = version.edits.mapPos(offsetOf(version.text, place.from), 1);
    const to = version.edits.mapPos(offsetOf(version.text, place.to), -1);
    return from < to ? { from, to } : undefined;
  }

  /** Lights these steps, each in the colour of a CSS variable, and no others. */
  light(steps: { place: Place; colour: string }[]): void {
    const lit = new Map<string, Range<Decoration>>();
    for (const { place, colour } of steps) {
      const span = this.spanOf(place);
      if (!span) continue;
      const mark = Decoration.mark({
        class: "sounding",
        attributes: { style: `--colour: var(${colour})` },
      });
      lit.set(`${span.from}-${span.to}`, mark.range(span.from, span.to));
    }
    const summary = [...lit.keys()].join();
    if (summary !== this.litSteps) stepMarks.set(this.view, [...lit.values()]);
    this.litSteps = summary;
  }

  flash({ from, to }: Span): void {
    const mark = Decoration.mark({ class: "flash" });
    flashMarks.set(this.view, from < to ? [mark.range(from, to)] : []);
    clearTimeout(this.flashTimer);
    this.flashTimer = window.setTimeout(() => {
      flashMarks.set(this.view, []);
    }, FLASH_MILLISECONDS);
  }
}
