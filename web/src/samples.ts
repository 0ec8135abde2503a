// Decoded sample folders, and handing them to a core that has a sound engine.
import type { Core, Imports } from "./core.ts";

export interface Recording {
  rate: number;
  channels: 1 | 2;
  /** Interleaved. */
  frames: Float32Array<ArrayBuffer>;
}

export interface SampleFolder {
  /** In UTF-8, since an AudioWorklet cannot encode text. */
  name: Uint8Array;
  recordings: Recording[];
}

/** Holds the frames outside the core's memory; the engine copies in those that it plays. */
export class SampleStore {
  private readonly recordings: Recording[] = [];

  imports(core: () => Core): Imports {
    return {
      page_read_sample: (number: number, into: number) => {
        const frames = this.recordings[number]?.frames;
        if (frames) core().floats(into, frames.length).set(frames);
      },
    };
  }

  /** It replaces any folder of the same name. */
  add(core: Core, { name, recordings }: SampleFolder): void {
    core.call("samples_begin_folder", name);
    for (const recording of recordings) {
      const { frames, channels, rate } = recording;
      const number = this.recordings.push(recording) - 1;
      core.call("samples_add", number, frames.length / channels, channels, rate);
    }
  }
}
