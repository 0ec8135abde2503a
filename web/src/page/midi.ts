// Web MIDI output. The core makes the messages; this sends them to the chosen port, and ends notes.
import type { MidiMessage } from "../threads/protocol.ts";
import { byId, messageOf } from "./dom.ts";
import type { Messages } from "./messages.ts";

const NOTE_ON = 0x90;
const NOTE_OFF = 0x80;

/** Seconds by which a note ends early, so that it is over when its repeat starts. */
const NOTE_GAP = 0.001;

/** What a port has been given cannot be taken back, so a note's end is held back until nearly due. */
const END_AHEAD = 0.12;

export class MidiOutput {
  private access?: MIDIAccess;
  private port?: MIDIOutput;
  private ends: { time: number; bytes: number[] }[] = [];
  private hasWarned = false;
  private readonly menu = byId("midi-port", HTMLSelectElement);

  /** `toPerformanceTime` converts a time on the audio clock. */
  constructor(
    private readonly messages: Messages,
    private readonly toPerformanceTime: (time: number) => number,
  ) {
    byId("midi-connect", HTMLButtonElement).onclick = () => void this.connect();
    this.menu.onchange = () => {
      this.choose();
    };
    addEventListener("pagehide", () => {
      this.endNotes();
    });
  }

  play(batch: MidiMessage[]): void {
    if (batch.length > 0 && !this.port && !this.hasWarned) {
      this.messages.add("warning", 'To hear `s "midi"`, choose a MIDI output under Sounds.');
      this.hasWarned = true;
    }
    for (const { time, bytes, end } of batch) {
      const [status = 0, key = 0] = bytes;
      if (Number.isFinite(end)) {
        const off = [status - NOTE_ON + NOTE_OFF, key, 0];
        // An earlier note on the same key ends first, or it would cut this one short.
        for (const each of this.ends) {
          if (each.bytes.join() === off.join()) each.time = Math.min(each.time, time - NOTE_GAP);
        }
        this.ends.push({ time: Math.max(end - NOTE_GAP, time + NOTE_GAP), bytes: off });
      }
      this.advance(time - END_AHEAD);
      this.send(bytes, time);
    }
  }

  /** Sends the ends of notes that are nearly due. */
  advance(now: number): void {
    const due = this.ends.filter(({ time }) => time <= now + END_AHEAD);
    this.ends = this.ends.filter(({ time }) => time > now + END_AHEAD);
    for (const { bytes, time } of due) this.send(bytes, time);
  }

  /** Ends every note: at a time, or else now. */
  endNotes(time?: number): void {
    for (const { bytes } of this.ends.splice(0)) this.send(bytes, time);
  }

  private send(bytes: Iterable<number>, time?: number): void {
    try {
      this.port?.send([...bytes], time === undefined ? 0 : this.toPerformanceTime(time));
    } catch (error) {
      if (!this.hasWarned) this.messages.add("warning", `MIDI: ${messageOf(error)}`);
      this.hasWarned = true;
    }
  }

  private async connect(): Promise<void> {
    try {
      if (!("requestMIDIAccess" in navigator)) throw new Error("this browser has no Web MIDI");
      this.access = await navigator.requestMIDIAccess({ sysex: true });
    } catch (error) {
      this.messages.add("error", `MIDI cannot be used: ${messageOf(error)}`);
      return;
    }
    this.access.onstatechange = () => {
      this.list();
    };
    byId("midi-connect", HTMLElement).hidden = true;
    this.menu.hidden = false;
    this.list();
  }

  private list(): void {
    const chosen = this.port?.id;
    const ports = [...(this.access?.outputs.values() ?? [])];
    const options = ports.map(({ name, id }) => new Option(name ?? id, id, false, id === chosen));
    this.menu.replaceChildren(...options, new Option(ports.length ? "None" : "No ports found", ""));
    this.choose();
  }

  private choose(): void {
    const port = this.access?.outputs.get(this.menu.value);
    if (port?.id !== this.port?.id) this.endNotes();
    this.port = port;
    this.hasWarned = false;
  }
}
