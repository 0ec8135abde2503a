// The worker that renders one script to a WAV file.
import tidalc, { RENDER_RATE } from "../tidalc.ts";
import type { FromRenderer, ToRenderer } from "./protocol.ts";

const CHANNELS = 2;
const SAMPLE_BYTES = 3;
const HEADER_BYTES = 44;
const FULL_SCALE = 2 ** 23 - 1;

/** 24-bit PCM. */
function wavFile(samples: Float32Array): Blob {
  const size = samples.length * SAMPLE_BYTES;
  const bytes = new Uint8Array(HEADER_BYTES + size);
  let at = 0;
  const put = (value: number, width: number): void => {
    for (let i = 0; i < width; i++) bytes[at++] = value >> (8 * i);
  };
  const putTag = (tag: string): void => {
    at += new TextEncoder().encodeInto(tag, bytes.subarray(at)).written;
  };
  putTag("RIFF");
  put(HEADER_BYTES - 8 + size, 4);
  putTag("WAVEfmt ");
  put(16, 4); // the size of this chunk
  put(1, 2); // PCM
  put(CHANNELS, 2);
  put(RENDER_RATE, 4);
  put(RENDER_RATE * CHANNELS * SAMPLE_BYTES, 4);
  put(CHANNELS * SAMPLE_BYTES, 2);
  put(8 * SAMPLE_BYTES, 2);
  putTag("data");
  put(size, 4);
  for (const sample of samples) {
    put(Math.round(Math.max(-1, Math.min(sample, 1)) * FULL_SCALE), SAMPLE_BYTES);
  }
  return new Blob([bytes], { type: "audio/wav" });
}

self.onmessage = async ({ data }: MessageEvent<ToRenderer>) => {
  let reply: FromRenderer;
  try {
    const core = await tidalc(data.module);
    reply = { wav: wavFile(await core.render(data.code, data.cycles, data.samples)) };
  } catch (error) {
    reply = { error: error instanceof Error ? error.message : String(error) };
  }
  self.postMessage(reply);
};
