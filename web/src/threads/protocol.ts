// The messages between the page and its threads. Times are seconds on the AudioContext's clock.
import type { SampleFolder } from "../samples.ts";

/** A text that has been evaluated, under a name that no other has. */
export interface Source {
  name: string;
  text: string;
}

/** A range in a source. Lines and columns count from 1, and a column counts characters. */
export interface Place {
  source: string;
  from: [line: number, column: number];
  to: [line: number, column: number];
}

export interface Note {
  time: number;
  length: number;
  slot: string;
  sound: string;
  /** Semitones from middle C, or NaN. */
  pitch: number;
  gain: number;
  /** The steps of mini-notation that it came from. */
  steps: Place[];
}

export interface Slot {
  name: string;
  muted: boolean;
  solo: boolean;
  audible: boolean;
  failed: boolean;
}

/** `cycle` falls at `time`. */
export interface Tempo {
  time: number;
  cycle: number;
  cps: number;
}

export interface MidiMessage {
  time: number;
  bytes: Uint8Array;
  /** For a note, when it ends; otherwise NaN. */
  end: number;
}

export type Switch = "mute" | "solo";

export type ToPlayer =
  | { kind: "start"; module: WebAssembly.Module; sound: MessagePort; rate: number }
  /** With a `line`, only the block there; without, the whole text as a saved script. */
  | { kind: "evaluate"; source: Source; line?: number }
  | { kind: "hush" }
  | { kind: "switch"; slot: string; action: Switch; on: boolean }
  | { kind: "tempo"; cps: number };

export type FromPlayer =
  | { kind: "notes"; notes: Note[] }
  | { kind: "midi"; messages: MidiMessage[] }
  /** Sent many times a second once MIDI is in use, since a hidden tab's timers are too slow. */
  | { kind: "clock"; time: number }
  | { kind: "block"; place: Place }
  | { kind: "evaluated"; source: string; succeeded: boolean; memory: number }
  | { kind: "tempo"; tempo: Tempo }
  | { kind: "slots"; slots: Slot[] }
  | { kind: "hushed"; time: number }
  | { kind: "text"; isOutput: boolean; text: string }
  | { kind: "crash"; reason: string };

/** From the page, or from the player through the port that the page has given. */
export type ToSound =
  | { kind: "player"; port: MessagePort }
  | { kind: "samples"; folder: SampleFolder }
  | { kind: "builtin"; bytes: Uint8Array }
  | { kind: "requests"; bytes: Uint8Array };

export type FromSound = { kind: "clock"; time: number } | { kind: "text"; bytes: Uint8Array };

export interface Question {
  name: "diagnose" | "complete" | "hover" | "reference";
  text: string;
  offset: number;
  /** The names of the visitor's own sounds. */
  sounds: string[];
}

/** Offsets in the editor's text. */
export interface Span {
  from: number;
  to: number;
}

export interface Documentation {
  signature: string;
  description: string;
  /** One a line. */
  examples: string;
}

export interface Entry extends Documentation {
  topic: string;
}

export interface Fault extends Span {
  severity: "error" | "warning";
  message: string;
  hint: string;
  fix?: Span & { insert: string };
}

/** Only the list that answers the question is filled. */
export interface Answers {
  diagnostics: Fault[];
  candidates: { from: number; label: string; detail: string; description: string }[];
  hovers: (Span & Documentation & { drawing: string })[];
  entries: Entry[];
}

export interface ToService {
  id: number;
  module: WebAssembly.Module;
  question: Question;
}

export interface FromService {
  id: number;
  answers: Answers;
}

export interface ToRenderer {
  module: WebAssembly.Module;
  code: string;
  cycles: number;
  samples: SampleFolder[];
}

export type FromRenderer = { wav: Blob } | { error: string };
