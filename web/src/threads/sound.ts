// The AudioWorklet that runs the sound engine.
import { Core } from "../core.ts";
import { SampleStore } from "../samples.ts";
import type { FromSound, ToSound } from "./protocol.ts";

declare const sampleRate: number;
declare const currentFrame: number;
declare function registerProcessor(name: string, processor: unknown): void;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

/** Frames in one call of `process`, and between two reports of the time. */
const QUANTUM = 128;
const REPORT_INTERVAL = 4 * QUANTUM;

/** The clock here counts whole milliseconds, so the load is measured over so many calls. */
const LOAD_QUANTA = 16;

class SoundProcessor extends AudioWorkletProcessor {
  private core?: Core;
  private readonly samples = new SampleStore();
  private player?: MessagePort;
  private reportDue = 0;
  private work: number[] = [];

  constructor(options: { processorOptions: { module: WebAssembly.Module } }) {
    super();
    void this.start(options.processorOptions.module);
  }

  process(_inputs: unknown, outputs: Float32Array[][]): boolean {
    if (!this.core) return true;
    const began = Date.now();
    const at = this.core.call("sound_run", currentFrame / sampleRate);
    this.noteLoad(this.core, Date.now() - began);
    for (const [side, output] of (outputs[0] ?? []).entries()) {
      output.set(this.core.floats(at + side * QUANTUM * Float32Array.BYTES_PER_ELEMENT, QUANTUM));
    }
    if (currentFrame >= this.reportDue) {
      this.reportDue = currentFrame + REPORT_INTERVAL;
      this.tell({ kind: "clock", time: (currentFrame + QUANTUM) / sampleRate });
    }
    return true;
  }

  private noteLoad(core: Core, milliseconds: number): void {
    if (this.work.push(milliseconds) < LOAD_QUANTA) return;
    // The longest may have been a stall.
    const total = this.work.reduce((sum, each) => sum + each) - Math.max(...this.work);
    core.call("sound_note_load", total / 1000, ((LOAD_QUANTA - 1) * QUANTUM) / sampleRate);
    this.work = [];
  }

  private async start(module: WebAssembly.Module): Promise<void> {
    const core: Core = await Core.start(module, {
      ...this.samples.imports(() => core),
      page_write: (_isMessage: number, at: number, length: number) => {
        this.tell({ kind: "text", bytes: core.bytes(at, length).slice() });
      },
    });
    core.call("sound_start", sampleRate);
    this.core = core;
    this.listen(core, this.port);
  }

  private listen(core: Core, port: MessagePort): void {
    port.onmessage = ({ data }: MessageEvent<ToSound>) => {
      if (data.kind === "player") {
        this.player = data.port;
        this.listen(core, data.port);
      } else if (data.kind === "samples") {
        this.samples.add(core, data.folder);
      } else if (data.kind === "builtin") {
        core.call("samples_add_builtin", data.bytes);
      } else {
        core.call("sound_submit", data.bytes, data.bytes.length);
      }
    };
  }

  private tell(message: FromSound): void {
    this.player?.postMessage(message);
  }
}

registerProcessor("tidalc", SoundProcessor);
