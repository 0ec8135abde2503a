// Downloading the text, and its sound as a WAV file.
import type { FromRenderer, ToRenderer } from "../threads/protocol.ts";
import { byId, element, messageOf } from "./dom.ts";
import type { Editor } from "./editor.ts";
import type { Folders } from "./folders.ts";
import type { Messages } from "./messages.ts";

/** Milliseconds for which a file is kept, so that the browser can save it. */
const FILE_LIFETIME = 60_000;

function download(name: string, contents: Blob): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(contents);
  link.download = name;
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, FILE_LIFETIME);
}

function render(job: ToRenderer): Promise<Blob> {
  const worker = new Worker(new URL("renderer.js", import.meta.url), { type: "module" });
  return new Promise<Blob>((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<FromRenderer>) => {
      if ("wav" in data) resolve(data.wav);
      else reject(new Error(data.error));
    };
    worker.onerror = () => {
      reject(new Error("tidalc: error: the sound could not be rendered"));
    };
    worker.postMessage(job);
  }).finally(() => {
    worker.terminate();
  });
}

export function connectDownloads(
  module: Promise<WebAssembly.Module>,
  editor: Editor,
  folders: Folders,
  messages: Messages,
): void {
  byId("download-text", HTMLElement).onclick = () => {
    download("piece.tidalc", new Blob([editor.text]));
  };
  const submit = byId("download", HTMLButtonElement);
  byId("render", HTMLFormElement).onsubmit = async (event) => {
    event.preventDefault();
    const code = editor.text;
    const cycles = byId("cycles", HTMLInputElement).valueAsNumber;
    const progress = messages.add("notice", "Rendering…");
    submit.disabled = true;
    try {
      const samples = await Promise.all(folders.namedIn(code).map((name) => folders.decode(name)));
      download("piece.wav", await render({ module: await module, code, cycles, samples }));
    } catch (error) {
      messages.addReport(messageOf(error));
    }
    progress.remove();
    submit.disabled = false;
  };
}
