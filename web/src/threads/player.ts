// The worker that evaluates statements and runs the scheduler. The audio thread's reports of the
// time drive it, since a browser slows timers down in a hidden tab.
import { Core } from "../core.ts";
import type {
  FromPlayer,
  FromSound,
  MidiMessage,
  Note,
  Place,
  Slot,
  Source,
  Tempo,
  ToPlayer,
  ToSound,
} from "./protocol.ts";

/** The least time in seconds by which an event is sent ahead. */
const LATENCY = 0.1;

/** Seconds for which the clock goes on without a report from the audio thread. */
const MAX_EXTRAPOLATION = 0.25;

/** Seconds between looks at the slots, which can fail at any time. */
const SLOTS_INTERVAL = 0.25;

/** In a second. The page could not show more. */
const MAX_TEXTS = 100;

const post = (message: FromPlayer): void => {
  self.postMessage(message);
};

/** An estimate of the audio clock that never goes back. */
class Clock {
  private reported = 0;
  private reportedAt = Infinity;
  private latest = 0;

  report(time: number): void {
    this.reported = time;
    this.reportedAt = performance.now();
  }

  now(): number {
    const since = Math.max(performance.now() - this.reportedAt, 0) / 1000;
    this.latest = Math.max(this.latest, this.reported + Math.min(since, MAX_EXTRAPOLATION));
    return this.latest;
  }
}

class Player {
  private core!: Core;
  private readonly clock = new Clock();
  private readonly notes: Note[] = [];
  private readonly midi: MidiMessage[] = [];
  private slots: Slot[] = [];
  private slotsDue = 0;
  private tickDue = 0;
  /** The latest change in this tick; a pattern can make thousands. */
  private tempo?: Tempo;
  private written = { second: 0, results: 0, messages: 0 };
  private usesMidi = false;
  /** Statements run one after another. A hush drops those that are waiting. */
  private queue = Promise.resolve();
  private hushes = 0;

  constructor(private readonly sound: MessagePort) {}

  async start(module: WebAssembly.Module, rate: number): Promise<this> {
    const toSound = (kind: "builtin" | "requests") => (at: number, size: number) => {
      const bytes = this.core.bytes(at, size).slice();
      this.sound.postMessage({ kind, bytes } satisfies ToSound, [bytes.buffer]);
    };
    this.core = await Core.start(module, {
      page_now: () => this.clock.now(),
      page_write: (isMessage: number, at: number, length: number) => {
        this.write(!isMessage, this.core.text(at, length));
      },
      page_requests: toSound("requests"),
      page_builtin: toSound("builtin"),
      page_note: (time, length, slot, sound, pitch, gain) => {
        const names = { slot: this.core.text(slot), sound: this.core.text(sound) };
        this.notes.push({ time, length, ...names, pitch, gain, steps: [] });
      },
      page_step: (...place) => this.notes.at(-1)?.steps.push(this.place(place)),
      page_block: (...place) => {
        post({ kind: "block", place: this.place(place) });
      },
      page_midi: (time, at, length, end) =>
        this.midi.push({ time, bytes: this.core.bytes(at, length).slice(), end }),
      page_flush_midi: () => {
        this.postMidi();
      },
      page_slot: (name, muted, solo, audible, failed) => {
        const flags = { muted: !!muted, solo: !!solo, audible: !!audible, failed: !!failed };
        this.slots.push({ name: this.core.text(name), ...flags });
      },
      page_tempo: (time, cycle, cps) => {
        this.tempo = { time, cycle, cps };
      },
      page_hush: (time) => {
        this.postMidi();
        this.postEvents();
        post({ kind: "hushed", time });
      },
    });
    this.core.call("host_start");
    this.core.call("player_start", LATENCY, rate);
    // The audio thread reports once it is ready to play, and the first beat must wait for that.
    await new Promise<void>((resolve) => {
      this.sound.onmessage = ({ data }: MessageEvent<FromSound>) => {
        resolve();
        this.hear(data);
      };
    });
    return this;
  }

  obey(message: ToPlayer): void {
    if (message.kind === "evaluate") {
      this.enqueue(message.source, message.line);
    } else if (message.kind === "hush") {
      this.hushes++;
      this.core.call("player_interrupt");
      this.enqueue({ name: "hush", text: "hush" }, 1);
    } else if (message.kind === "switch") {
      const { action, on, slot } = message;
      this.core.call("player_switch", Number(action === "solo"), Number(on), slot);
    } else if (message.kind === "tempo") {
      this.core.call("player_set_cps", message.cps);
    }
    this.tick();
    this.postSlots();
  }

  private hear(message: FromSound): void {
    if (message.kind === "text") {
      this.write(false, new TextDecoder().decode(message.bytes));
      return;
    }
    this.clock.report(message.time);
    if (this.clock.now() >= this.tickDue) this.tick();
    if (this.usesMidi) post(message);
    if (message.time >= this.slotsDue) this.postSlots();
  }

  private enqueue(source: Source, line = 0): void {
    const hushes = this.hushes;
    this.queue = this.queue.then(async () => {
      const text = new TextEncoder().encode(source.text);
      const succeeded =
        hushes === this.hushes &&
        (await this.core.callWithPauses("player_evaluate", source.name, text, text.length, line));
      this.tick();
      this.postSlots();
      const memory = this.core.memorySize;
      post({ kind: "evaluated", source: source.name, succeeded: Boolean(succeeded), memory });
    });
  }

  private tick(): void {
    this.tickDue = this.core.call("player_tick");
    this.postEvents();
  }

  /** Results and messages are counted apart, so that the error which ends a flood is shown. */
  private write(isOutput: boolean, text: string): void {
    const second = Math.floor(this.clock.now());
    if (second !== this.written.second) this.written = { second, results: 0, messages: 0 };
    const count = ++this.written[isOutput ? "results" : "messages"];
    if (count <= MAX_TEXTS) post({ kind: "text", isOutput, text });
    else if (count === MAX_TEXTS + 1) post({ kind: "text", isOutput, text: "…" });
  }

  private postEvents(): void {
    if (this.tempo) post({ kind: "tempo", tempo: this.tempo });
    this.tempo = undefined;
    if (this.notes.length > 0) post({ kind: "notes", notes: this.notes.splice(0) });
  }

  private postMidi(): void {
    if (this.midi.length === 0) return;
    post({ kind: "midi", messages: this.midi.splice(0) });
    this.usesMidi = true;
  }

  private postSlots(): void {
    this.slotsDue = this.clock.now() + SLOTS_INTERVAL;
    const before = JSON.stringify(this.slots.splice(0));
    this.core.call("player_list_slots");
    if (JSON.stringify(this.slots) !== before) post({ kind: "slots", slots: this.slots });
  }

  private place([name = 0, line = 0, column = 0, endLine = 0, endColumn = 0]: number[]): Place {
    return { source: this.core.text(name), from: [line, column], to: [endLine, endColumn] };
  }
}

let player: Promise<Player> | undefined;

self.onmessage = ({ data }: MessageEvent<ToPlayer>) => {
  if (data.kind === "start") {
    player = new Player(data.sound).start(data.module, data.rate);
  } else {
    void player?.then((ready) => {
      ready.obey(data);
    });
  }
};

self.addEventListener("unhandledrejection", ({ reason }) => {
  post({ kind: "crash", reason: String(reason) });
});
self.addEventListener("error", ({ message }) => {
  post({ kind: "crash", reason: message });
});
