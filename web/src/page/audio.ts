// The page's side of the threads that play: the player's worker, and the engine's AudioWorklet.
import type { SampleFolder } from "../samples.ts";
import type { FromPlayer, ToPlayer, ToSound } from "../threads/protocol.ts";

/** Seconds of sound that the device is asked to buffer. */
const BUFFER_SECONDS = 0.03;

// Firefox 153 with PulseAudio deadlocks, and the whole tab freezes, if it is asked for the output's
// latency while it is making sound. getOutputTimestamp asks for it too.
const MAY_ASK_LATENCY = !navigator.userAgent.includes("Firefox/");

export class AudioThreads {
  readonly context = new AudioContext({ latencyHint: BUFFER_SECONDS });
  readonly analyser = new AnalyserNode(this.context);
  private readonly worker = new Worker(new URL("player.js", import.meta.url), { type: "module" });
  private readonly engine: Promise<AudioWorkletNode>;

  /** Make it in answer to a click or a key, or the browser will not let it sound. */
  constructor(module: Promise<WebAssembly.Module>, listen: (message: FromPlayer) => void) {
    const crash = (reason: unknown): void => {
      listen({ kind: "crash", reason: String(reason) });
    };
    this.worker.onmessage = ({ data }: MessageEvent<FromPlayer>) => {
      listen(data);
    };
    this.engine = this.start(module);
    this.engine.then((engine) => {
      engine.onprocessorerror = () => {
        crash("the sound engine failed");
      };
    }, crash);
  }

  /** The time on the audio clock of what is being heard. */
  get heardTime(): number {
    return this.context.currentTime - this.delay;
  }

  /** When the sound at a time on the audio clock is heard, on the scale of performance.now(). */
  performanceTime(time: number): number {
    if (!MAY_ASK_LATENCY) return performance.now() + (time - this.heardTime) * 1000;
    const { contextTime = 0, performanceTime = 0 } = this.context.getOutputTimestamp();
    return performanceTime + (time - contextTime) * 1000;
  }

  async send(message: ToPlayer): Promise<void> {
    await this.engine;
    this.worker.postMessage(message);
  }

  async addSamples(folder: SampleFolder): Promise<void> {
    const buffers = folder.recordings.map(({ frames }) => frames.buffer);
    (await this.engine).port.postMessage({ kind: "samples", folder } satisfies ToSound, buffers);
  }

  close(): void {
    this.worker.terminate();
    void this.context.close();
  }

  private get delay(): number {
    if (!MAY_ASK_LATENCY) return BUFFER_SECONDS;
    return this.context.baseLatency + (this.context.outputLatency || 0);
  }

  private async start(loading: Promise<WebAssembly.Module>): Promise<AudioWorkletNode> {
    const { context } = this;
    if (!isSecureContext) throw new Error("browsers play sound only from https or localhost");
    await context.audioWorklet.addModule(new URL("sound.js", import.meta.url));
    const module = await loading;
    const engine = new AudioWorkletNode(context, "tidalc", {
      numberOfInputs: 0,
      outputChannelCount: [2],
      processorOptions: { module },
    });
    engine.connect(this.analyser).connect(context.destination);
    const { port1, port2 } = new MessageChannel();
    engine.port.postMessage({ kind: "player", port: port1 } satisfies ToSound, [port1]);
    const start: ToPlayer = { kind: "start", module, sound: port2, rate: context.sampleRate };
    this.worker.postMessage(start, [port2]);
    return engine;
  }
}
