// The module for other pages: runs scripts without a clock, as the offline commands do.
import { type Argument, compileCore, Core } from "./core.ts";
import { type SampleFolder, SampleStore } from "./samples.ts";

/** In cycles: a number, or text such as "3/4". */
export type Time = number | string;

/** As `tidalc query --json` prints it. */
export interface TidalEvent {
  slot: string | null;
  whole: [string, string] | null;
  part: [string, string];
  value: unknown;
}

export interface Options {
  signals?: "start" | "midpoint";
}

/** Each function rejects with an Error whose message is the located error. */
export interface Tidalc {
  query(code: string, from?: Time, to?: Time, options?: Options): Promise<TidalEvent[]>;
  /** The number of events that `query` would give. */
  count(code: string, from?: Time, to?: Time, options?: Options): Promise<number>;
  /** What `tidalc eval` prints. */
  evaluate(code: string, options?: Options): Promise<string>;
  /** Stereo frames at `RENDER_RATE`, interleaved. */
  render(code: string, cycles?: Time, samples?: SampleFolder[]): Promise<Float32Array>;
}

export const RENDER_RATE = 48000;

/** The frames are held in memory, at 23 MB a minute. */
const MAX_RENDER_MINUTES = 10;

/** A core, and what its latest call has produced. */
class Runner {
  core!: Core;
  readonly samples = new SampleStore();
  output: string[] = [];
  messages: string[] = [];
  blocks: Float32Array[] = [];
  frames = 0;

  static async start(module: WebAssembly.Module): Promise<Runner> {
    const runner = new Runner();
    runner.core = await Core.start(module, {
      ...runner.samples.imports(() => runner.core),
      page_write: (isMessage: number, at: number, length: number) =>
        (isMessage ? runner.messages : runner.output).push(runner.core.text(at, length)),
      page_frames: (at: number, count: number) => {
        runner.blocks.push(runner.core.floats(at, 2 * count).slice());
        runner.frames += count;
        if (runner.frames > MAX_RENDER_MINUTES * 60 * RENDER_RATE) {
          throw new Error(`tidalc: error: this is over the limit of ${MAX_RENDER_MINUTES} minutes`);
        }
      },
    });
    runner.core.call("host_start");
    return runner;
  }
}

function joined(blocks: Float32Array[]): Float32Array {
  const all = new Float32Array(blocks.reduce((sum, block) => sum + block.length, 0));
  let at = 0;
  for (const block of blocks) {
    all.set(block, at);
    at += block.length;
  }
  return all;
}

export default async function tidalc(compiled?: WebAssembly.Module): Promise<Tidalc> {
  const module = compiled ?? (await compileCore(new URL("tidalc.wasm", import.meta.url)));
  let shared = Runner.start(module);
  await shared;

  function run(runner: Runner, name: string, code: string, args: Argument[], options?: Options) {
    const text = new TextEncoder().encode(code);
    let succeeded: number;
    try {
      const atMidpoint = Number(options?.signals === "midpoint");
      succeeded = runner.core.call(name, text, text.length, atMidpoint, ...args);
    } catch (trap) {
      shared = Runner.start(module); // this one's memory can no longer be trusted
      throw trap;
    }
    const messages = runner.messages.splice(0).join("").trimEnd();
    const made = { output: runner.output.splice(0).join(""), blocks: runner.blocks.splice(0) };
    if (!succeeded) throw new Error(messages);
    return made;
  }

  const span = (from: Time, to: Time): string[] => [String(from), String(to)];

  return {
    async query(code, from = 0, to = 1, options) {
      const { output } = run(await shared, "script_query", code, [...span(from, to), 0], options);
      return JSON.parse(`[${output.trimEnd().replaceAll("\n", ",")}]`) as TidalEvent[];
    },
    async count(code, from = 0, to = 1, options) {
      const { output } = run(await shared, "script_query", code, [...span(from, to), 1], options);
      return Number(output);
    },
    async evaluate(code, options) {
      return run(await shared, "script_evaluate", code, [], options).output;
    },
    async render(code, cycles = 8, samples = []) {
      const runner = await Runner.start(module); // its own, so that the samples are not kept
      for (const folder of samples) runner.samples.add(runner.core, folder);
      return joined(run(runner, "script_render", code, [String(cycles)]).blocks);
    },
  };
}
