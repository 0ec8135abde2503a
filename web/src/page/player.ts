// Playing, as the page sees it: sends code to the threads, and shows what they report.
import { type Extension, Prec } from "@codemirror/state";
import { type KeyBinding, keymap } from "@codemirror/view";

import type { FromPlayer, Place, Source, ToPlayer } from "../threads/protocol.ts";
import { AudioThreads } from "./audio.ts";
import { byId, slotColour } from "./dom.ts";
import type { Editor } from "./editor.ts";
import type { Folders } from "./folders.ts";
import { History } from "./history.ts";
import type { Messages } from "./messages.ts";
import { MidiOutput } from "./midi.ts";
import { showSlots } from "./mixer.ts";
import { drawRoll, drawScope, ROLL_PAST } from "./visuals.ts";

const BEATS_PER_CYCLE = 4;

/** A shorter note would fall between two frames of the screen. */
const MIN_LIT_SECONDS = 0.04;

/** How long a browser may take to start the sound, before the visitor is told. */
const START_MILLISECONDS = 5000;

export class Player {
  /** Those that have been played from. */
  private editors: Editor[] = [];
  private threads?: AudioThreads;
  private history = new History();
  private readonly midi: MidiOutput;
  /** The folders that the engine has been sent. */
  private readonly sentFolders = new Set<string>();
  /** Keeps messages in order while samples are being decoded. */
  private sending = Promise.resolve();
  private readonly unfinished = new Set<string>();
  private isDrawing = false;
  private readonly tempoInput = byId("tempo", HTMLInputElement);

  constructor(
    private readonly module: Promise<WebAssembly.Module>,
    private readonly messages: Messages,
    private readonly folders: Folders,
  ) {
    this.midi = new MidiOutput(messages, (time) => this.threads?.performanceTime(time) ?? 0);
    this.tempoInput.onchange = () => {
      if (!this.tempoInput.reportValidity()) return;
      this.send({ kind: "tempo", cps: this.tempoInput.valueAsNumber / 60 / BEATS_PER_CYCLE });
    };
    messages.locate = (source, line, column) => {
      const place: Place = { source, from: [line, column], to: [line, Infinity] };
      const editor = this.editors.find((each) => each.spanOf(place));
      return (
        editor &&
        (() => {
          const anchor = editor.spanOf(place)?.from;
          if (anchor !== undefined)
            editor.view.dispatch({ selection: { anchor }, scrollIntoView: true });
          editor.view.focus();
        })
      );
    };
  }

  /** The keys that play from an editor. */
  keys(editor: () => Editor): Extension {
    const bind = (key: string, play: "playBlock" | "playAll"): KeyBinding[] =>
      ["Ctrl", "Cmd"].map((modifier) => ({
        key: `${modifier}-${key}`,
        run: () => {
          this[play](editor());
          return true;
        },
      }));
    return Prec.highest(
      keymap.of([...bind("Enter", "playBlock"), ...bind("Shift-Enter", "playAll")]),
    );
  }

  playBlock(editor: Editor): void {
    this.evaluate(this.snapshotOf(editor), editor.cursorLine);
  }

  /** Plays the whole text as a saved script, in place of the one before. */
  playAll(editor: Editor): void {
    document.querySelector(".example > .current")?.classList.remove("current");
    editor.flash({ from: 0, to: editor.view.state.doc.length });
    this.evaluate(this.snapshotOf(editor));
  }

  playStatement(text: string): void {
    this.evaluate({ name: "statement", text }, 1);
  }

  hush(): void {
    if (this.threads) this.send({ kind: "hush" });
  }

  /** Sends these folders again if the engine has them. It plays a built-in sound for an empty one. */
  updateFolders(names: string[]): void {
    for (const name of names) {
      if (this.sentFolders.delete(name)) this.sendFolder(name);
    }
  }

  private snapshotOf(editor: Editor): Source {
    const others = this.editors.filter((each) => each !== editor && each.view.dom.isConnected);
    this.editors = [editor, ...others];
    return editor.snapshot();
  }

  private evaluate(source: Source, line?: number): void {
    this.messages.clear();
    this.unfinished.add(source.name);
    document.body.classList.add("busy");
    this.sendFolders(this.folders.namedIn(source.text));
    this.send({ kind: "evaluate", source, line });
  }

  /** Browsers let sound start only in answer to a click or a key. */
  wake(): AudioThreads {
    this.threads ??= new AudioThreads(this.module, (message) => {
      this.receive(message);
    });
    const { context } = this.threads;
    if (context.state !== "running") {
      const timer = setTimeout(() => {
        this.messages.add(
          "warning",
          "The browser has not started the sound. Is there an output device?",
        );
      }, START_MILLISECONDS);
      void context.resume().finally(() => {
        clearTimeout(timer);
      });
    }
    return this.threads;
  }

  /** A failure to start has been reported as a crash. */
  private inOrder(work: (threads: AudioThreads) => Promise<void>): void {
    const threads = this.wake();
    this.sending = this.sending.then(() => work(threads)).catch(console.error);
  }

  private send(message: ToPlayer): void {
    this.inOrder((threads) => threads.send(message));
  }

  private sendFolders(names: string[]): void {
    for (const name of names) {
      if (!this.sentFolders.has(name) && this.folders.files.has(name)) this.sendFolder(name);
    }
  }

  private sendFolder(name: string): void {
    this.sentFolders.add(name);
    this.inOrder(async (threads) => threads.addSamples(await this.folders.decode(name)));
  }

  private receive(message: FromPlayer): void {
    switch (message.kind) {
      case "notes":
        this.history.addNotes(message.notes);
        this.sendFolders(message.notes.map((note) => note.sound));
        this.startDrawing();
        break;
      case "midi":
        this.midi.play(message.messages);
        break;
      case "clock":
        this.midi.advance(message.time);
        break;
      case "block":
        for (const editor of this.editors) {
          const span = editor.spanOf(message.place);
          if (span) editor.flash(span);
        }
        break;
      case "evaluated":
        this.unfinished.delete(message.source);
        document.body.classList.toggle("busy", this.unfinished.size > 0);
        break;
      case "tempo":
        this.history.addTempo(message.tempo);
        this.showTempo(message.tempo.cps);
        break;
      case "slots":
        document.body.classList.toggle("playing", message.slots.length > 0);
        showSlots(message.slots, (slot, action, on) => {
          this.send({ kind: "switch", slot, action, on });
        });
        break;
      case "hushed":
        this.history.hush(message.time);
        this.midi.endNotes(message.time);
        break;
      case "text":
        if (message.isOutput) this.messages.add("output", message.text.trimEnd());
        else this.messages.addReport(message.text);
        break;
      case "crash":
        this.reset();
        this.messages.add(
          "error",
          `The sound has stopped: ${message.reason}. Play starts it again.`,
        );
        break;
    }
  }

  private reset(): void {
    this.midi.endNotes();
    this.threads?.close();
    this.threads = undefined;
    this.history = new History();
    this.sentFolders.clear();
    this.unfinished.clear();
    document.body.classList.remove("busy");
    this.receive({ kind: "slots", slots: [] });
  }

  private showTempo(cps: number): void {
    if (document.activeElement === this.tempoInput) return;
    this.tempoInput.value = String(Number((cps * 60 * BEATS_PER_CYCLE).toFixed(1)));
  }

  private startDrawing(): void {
    if (this.isDrawing) return;
    this.isDrawing = true;
    requestAnimationFrame(() => {
      this.isDrawing = false;
      this.draw();
    });
  }

  /** It goes on for as long as a note is in sight. */
  private draw(): void {
    const now = this.threads?.heardTime ?? 0;
    this.history.forgetBefore(now - ROLL_PAST);
    const steps = this.history.notes
      .filter(({ time, length }) => time <= now && now < time + Math.max(length, MIN_LIT_SECONDS))
      .flatMap((note) => note.steps.map((place) => ({ place, colour: slotColour(note.slot) })));
    for (const editor of this.editors) editor.light(steps);
    drawRoll(byId("roll", HTMLCanvasElement), this.history, now);
    if (this.threads) drawScope(byId("scope", HTMLCanvasElement), this.threads.analyser);
    const isActive = this.history.notes.length > 0;
    document.body.classList.toggle("drawing", isActive);
    if (isActive) this.startDrawing();
  }
}
