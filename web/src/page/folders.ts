// The folders of samples that have been dropped on the page. A large pack would not fit in memory,
// so a folder is decoded only when the code names it.
import type { Recording, SampleFolder } from "../samples.ts";
import { RENDER_RATE } from "../tidalc.ts";
import { clearSounds, loadSounds, saveSounds, type Sounds } from "./database.ts";
import { messageOf } from "./dom.ts";
import type { Messages } from "./messages.ts";

const AUDIO_FILE = /\.(?:wav|aiff?|aifc|flac|ogg|opus|mp3|m4a)$/i;

export interface FoundFile {
  path: string;
  file: File;
}

async function filesUnder(entry: FileSystemEntry): Promise<FoundFile[]> {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => {
      (entry as FileSystemFileEntry).file(resolve, reject);
    });
    return [{ path: entry.fullPath, file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: FoundFile[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => {
      reader.readEntries(resolve, reject);
    });
    if (batch.length === 0) return found;
    found.push(...(await Promise.all(batch.map(filesUnder))).flat());
  }
}

/** Call it while the drop is being handled; afterwards the browser withdraws the items. */
export async function droppedFiles(transfer: DataTransfer): Promise<FoundFile[]> {
  const found = [...transfer.items].map(async (item) => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    return entry ? filesUnder(entry) : file ? [{ path: file.name, file }] : [];
  });
  return (await Promise.all(found)).flat();
}

/** A file belongs to the sound of its folder's name; one that came alone is a sound of its own. */
function soundOf({ path, file }: FoundFile): string {
  return path.split("/").filter(Boolean).at(-2) ?? file.name.replace(AUDIO_FILE, "");
}

function recordingOf(audio: AudioBuffer): Recording {
  const channels = audio.numberOfChannels > 1 ? 2 : 1;
  const frames = new Float32Array(audio.length * channels);
  for (let side = 0; side < channels; side++) {
    audio.getChannelData(side).forEach((sample, i) => {
      frames[i * channels + side] = Number.isFinite(sample) ? sample : 0;
    });
  }
  return { rate: audio.sampleRate, channels, frames };
}

export class Folders {
  readonly files: Sounds = new Map();

  constructor(private readonly messages: Messages) {}

  /** Brings back those of earlier visits. A browser that forbids storage has none. */
  async restore(): Promise<void> {
    for (const [name, files] of await loadSounds().catch(() => [])) this.files.set(name, files);
  }

  async clear(): Promise<void> {
    this.files.clear();
    await clearSounds().catch(console.error);
  }

  /** Gives the names of the sounds that were added or replaced. */
  add(found: FoundFile[]): string[] {
    const added: Sounds = new Map();
    const usable = found.filter(
      ({ file }) => AUDIO_FILE.test(file.name) && !file.name.startsWith("."),
    );
    for (const each of usable.sort((a, b) => (a.path < b.path ? -1 : 1))) {
      added.set(soundOf(each), [...(added.get(soundOf(each)) ?? []), each.file]);
    }
    for (const [name, files] of added) this.files.set(name, files);
    saveSounds(added).catch((error: unknown) => {
      this.messages.add("warning", `These samples will not survive a reload: ${messageOf(error)}`);
    });
    return [...added.keys()];
  }

  /** The sounds that a text may play. With `bank`, the two parts of a name stand apart. */
  namedIn(text: string): string[] {
    return [...this.files.keys()].filter((name) =>
      name.split("_").every((part) => text.includes(part)),
    );
  }

  async decode(name: string): Promise<SampleFolder> {
    const decoder = new OfflineAudioContext(1, 1, RENDER_RATE);
    const decoded = (this.files.get(name) ?? []).map(async (file) => {
      try {
        return [recordingOf(await decoder.decodeAudioData(await file.arrayBuffer()))];
      } catch {
        this.messages.add("warning", `This browser cannot read the sample ${name}/${file.name}.`);
        return [];
      }
    });
    const recordings = (await Promise.all(decoded)).flat();
    return { name: new TextEncoder().encode(name), recordings };
  }
}
