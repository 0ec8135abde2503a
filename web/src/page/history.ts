// The notes and tempo changes of the last few seconds, and those about to sound.
import type { Note, Tempo } from "../threads/protocol.ts";

const MAX_NOTES = 4000;
const MAX_TEMPO_CHANGES = 256;

export class History {
  notes: Note[] = [];
  private tempos: Tempo[] = [];

  addNotes(notes: Note[]): void {
    this.notes.push(...notes);
    this.notes.splice(0, this.notes.length - MAX_NOTES);
  }

  addTempo(tempo: Tempo): void {
    this.tempos = [...this.tempos.slice(-MAX_TEMPO_CHANGES), tempo];
  }

  /** Ends every note at a time. */
  hush(time: number): void {
    for (const note of this.notes) note.length = Math.min(note.length, time - note.time);
  }

  forgetBefore(time: number): void {
    this.notes = this.notes.filter((note) => note.time + note.length >= time);
  }

  tempoAt(time: number): Tempo | undefined {
    return this.tempos.findLast((tempo) => tempo.time <= time) ?? this.tempos[0];
  }

  cycleAt(time: number): number {
    const tempo = this.tempoAt(time);
    return tempo ? tempo.cycle + (time - tempo.time) * tempo.cps : 0;
  }
}
