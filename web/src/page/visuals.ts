// The scrolling piano roll and the scope.
import type { Note } from "../threads/protocol.ts";
import { slotColour } from "./dom.ts";
import type { History } from "./history.ts";

/** Seconds that the roll shows before and after the present. */
export const ROLL_PAST = 6;
const ROLL_FUTURE = 0.1;

const MAX_LANES = 12;
const MAX_LANE_HEIGHT = 22;
const MIN_PITCH_RANGE = 12;
const MAX_GRID_LINES = 64;

/** Pixels at the right, for the names of the rows. */
const LABEL_WIDTH = 64;
const MARGIN = 6;

/** A canvas that is drawn on in CSS pixels, in the colours of the theme. */
class Surface {
  readonly pen: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  private readonly style: CSSStyleDeclaration;
  private readonly colours = new Map<string, string>();

  constructor(canvas: HTMLCanvasElement) {
    const pen = canvas.getContext("2d");
    if (!pen) throw new Error("this browser cannot draw");
    this.pen = pen;
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    this.style = getComputedStyle(canvas);
    const across = Math.round(this.width * devicePixelRatio);
    const down = Math.round(this.height * devicePixelRatio);
    if (canvas.width !== across || canvas.height !== down) {
      canvas.width = across;
      canvas.height = down;
    }
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.width, this.height);
    pen.font = `11px ${this.style.fontFamily}`;
    pen.textBaseline = "middle";
  }

  use(variable: string, alpha = 1): void {
    const colour = this.colours.get(variable) ?? this.style.getPropertyValue(variable);
    this.colours.set(variable, colour);
    this.pen.fillStyle = this.pen.strokeStyle = colour;
    this.pen.globalAlpha = alpha;
  }
}

/** Pitched notes lie by pitch at the top; below them, each other sound has a lane. */
class Rows {
  readonly lanes: string[];
  readonly highest: number;
  readonly lowest: number;
  readonly laneHeight: number;
  readonly pitchHeight: number;
  private readonly lanesTop: number;

  constructor(notes: Note[], height: number) {
    const pitches = notes.map((note) => note.pitch).filter(Number.isFinite);
    const sounds = notes.filter((note) => !Number.isFinite(note.pitch)).map((note) => note.sound);
    this.lanes = [...new Set(sounds)].sort().reverse().slice(-MAX_LANES);
    const room = height - 2 * MARGIN;
    const share = pitches.length > 0 ? Math.min(room / 2, 12 * this.lanes.length) : room;
    this.laneHeight = Math.min(share / Math.max(this.lanes.length, 1), MAX_LANE_HEIGHT);
    this.lanesTop = height - MARGIN - this.laneHeight * this.lanes.length;
    // Half octaves, so that the axis seldom moves.
    this.lowest = 6 * Math.floor(Math.min(...pitches) / 6);
    this.highest = Math.max(6 * Math.ceil(Math.max(...pitches) / 6), this.lowest + MIN_PITCH_RANGE);
    this.pitchHeight = (this.lanesTop - 2 * MARGIN) / (this.highest - this.lowest + 1);
  }

  pitchCentre(pitch: number): number {
    return MARGIN + (this.highest - pitch + 0.5) * this.pitchHeight;
  }

  laneCentre(sound: string): number {
    return this.lanesTop + (Math.max(this.lanes.indexOf(sound), 0) + 0.5) * this.laneHeight;
  }
}

function drawLabels(surface: Surface, rows: Rows): void {
  const { pen } = surface;
  const left = surface.width - LABEL_WIDTH + MARGIN;
  surface.use("--faint");
  if (rows.laneHeight >= 8) {
    for (const sound of rows.lanes)
      pen.fillText(sound, left, rows.laneCentre(sound), LABEL_WIDTH - 2 * MARGIN);
  }
  if (!(rows.pitchHeight * 12 >= 10)) return;
  for (let octave = Math.ceil(rows.lowest / 12); octave * 12 <= rows.highest; octave++) {
    pen.fillText(`c${octave + 5}`, left, rows.pitchCentre(octave * 12));
  }
}

export function drawRoll(canvas: HTMLCanvasElement, history: History, now: number): void {
  const surface = new Surface(canvas);
  const { pen, height } = surface;
  const right = surface.width - LABEL_WIDTH;
  const x = (time: number): number =>
    Math.min(((time - now + ROLL_PAST) / (ROLL_PAST + ROLL_FUTURE)) * right, right);

  const cps = history.tempoAt(now)?.cps ?? 0;
  const cycle = history.cycleAt(now);
  for (let i = 0, beat = Math.floor(cycle * 4); cps > 0 && i < MAX_GRID_LINES; i++, beat--) {
    surface.use("--rule", beat % 4 === 0 ? 1 : 0.35);
    pen.fillRect(x(now + (beat / 4 - cycle) / cps), 0, 1, height);
  }

  const rows = new Rows(history.notes, height);
  for (const note of history.notes) {
    const isPitched = Number.isFinite(note.pitch);
    const isSounding = note.time <= now && now < note.time + note.length;
    const thickness = Math.max(isPitched ? rows.pitchHeight : rows.laneHeight - 3, 3);
    const centre = isPitched ? rows.pitchCentre(note.pitch) : rows.laneCentre(note.sound);
    const length = Math.max(x(note.time + note.length) - x(note.time) - 1.5, 1);
    surface.use(slotColour(note.slot), isSounding ? 1 : 0.25 + 0.45 * Math.min(note.gain, 1));
    pen.beginPath();
    pen.roundRect(x(note.time), centre - thickness / 2, length, thickness, 2);
    pen.fill();
  }

  surface.use("--text", 0.7);
  pen.fillRect(x(now), 0, 1, height);
  drawLabels(surface, rows);
}

export function drawScope(canvas: HTMLCanvasElement, analyser: AnalyserNode): void {
  const surface = new Surface(canvas);
  const { pen, width, height } = surface;
  const wave = new Float32Array(analyser.fftSize);
  analyser.getFloatTimeDomainData(wave);
  // Starting where the wave rises through zero holds a steady tone still.
  const count = wave.length / 2;
  const rise = wave.subarray(0, count).findIndex((y, i) => y <= 0 && (wave[i + 1] ?? 0) > 0);
  const start = Math.max(rise, 0);
  surface.use("--accent");
  pen.lineWidth = 1.5;
  pen.lineJoin = "round";
  pen.beginPath();
  for (const [i, y] of wave.subarray(start, start + count).entries()) {
    pen.lineTo((i / count) * width, height / 2 - Math.tanh(2 * y) * (height / 2 - MARGIN));
  }
  pen.stroke();
}
