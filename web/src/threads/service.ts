// The worker that answers the editor's questions, so that checking a text never delays the music.
import { Core, type Imports, type Pointer } from "../core.ts";
import type { Answers, Documentation, FromService, Question, ToService } from "./protocol.ts";

const noAnswers = (): Answers => ({ diagnostics: [], candidates: [], hovers: [], entries: [] });

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

class Service {
  private core!: Core;
  private answers = noAnswers();
  private text?: string;
  private bytes = encode("");
  private readonly sounds = new Set<string>();

  async start(module: WebAssembly.Module): Promise<this> {
    this.core = await Core.start(module, this.imports());
    this.core.call("host_start");
    return this;
  }

  answer({ name, text, offset, sounds }: Question): Answers {
    for (const sound of sounds.filter((each) => !this.sounds.has(each))) {
      this.core.call("service_add_sound", sound);
      this.sounds.add(sound);
      this.text = undefined;
    }
    if (text !== this.text) {
      this.text = text;
      this.bytes = encode(text);
      this.core.call("service_open", this.bytes, this.bytes.length);
    }
    this.answers = noAnswers();
    this.core.call(`service_${name}`, encode(text.slice(0, offset)).length);
    return this.answers;
  }

  private imports(): Imports {
    const text = (at: Pointer): string => this.core.text(at);
    // The core counts bytes, and the editor UTF-16 code units.
    const offset = (byte: number): number =>
      new TextDecoder("utf-8", { ignoreBOM: true }).decode(this.bytes.subarray(0, byte)).length;
    const range = (begin: number, end: number) => ({ from: offset(begin), to: offset(end) });
    const about = (signature: Pointer, description: Pointer, examples: Pointer): Documentation => ({
      signature: text(signature),
      description: text(description),
      examples: text(examples),
    });
    return {
      page_diagnostic: (begin, end, isWarning, message, hint) =>
        this.answers.diagnostics.push({
          ...range(begin, end),
          severity: isWarning ? "warning" : "error",
          message: text(message),
          hint: text(hint),
        }),
      page_fix: (begin, end, insert) => {
        const latest = this.answers.diagnostics.at(-1);
        if (latest) latest.fix = { ...range(begin, end), insert: text(insert) };
      },
      page_candidate: (begin, label, detail, description) =>
        this.answers.candidates.push({
          from: this.answers.candidates[0]?.from ?? offset(begin),
          label: text(label),
          detail: text(detail),
          description: text(description),
        }),
      page_hover: (begin, end, signature, description, examples, drawing) =>
        this.answers.hovers.push({
          ...range(begin, end),
          ...about(signature, description, examples),
          drawing: text(drawing),
        }),
      page_entry: (topic, signature, description, examples) =>
        this.answers.entries.push({
          topic: text(topic),
          ...about(signature, description, examples),
        }),
    };
  }
}

let service: Promise<Service> | undefined;

self.onmessage = async ({ data: { id, module, question } }: MessageEvent<ToService>) => {
  let answers = noAnswers();
  try {
    answers = (await (service ??= new Service().start(module))).answer(question);
  } catch (trap) {
    console.error(trap);
    service = undefined; // this core's memory can no longer be trusted
  }
  self.postMessage({ id, answers } satisfies FromService);
};
