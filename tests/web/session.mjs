// A long session of the player's worker, in Node and on a simulated audio clock.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

const seen = { onsets: 0, text: "", lead: 0, order: [] };
let onEvaluated;
globalThis.self = {
  addEventListener() {},
  postMessage(message) {
    if (message.kind === "notes") seen.onsets += message.notes.filter((n) => n.slot === "1").length;
    if (message.kind === "notes") seen.lead = message.notes.at(-1).time - time;
    if (message.kind === "text") seen.text += message.text;
    seen.order.push(message.kind);
    if (message.kind === "evaluated") onEvaluated(message);
  },
};
await import("../../build/web/player.js");

const sound = { postMessage: ({ kind }) => seen.order.push(kind) };
const module = await WebAssembly.compile(readFileSync("build/web/tidalc.wasm"));
self.onmessage({ data: { kind: "start", module, sound, rate: 48000 } });
while (!sound.onmessage) await new Promise((resolve) => setTimeout(resolve, 10));

let time = 0;
function play(seconds, step = 0.05) {
  for (const end = time + seconds; time < end; time += step) {
    seen.order.push("clock");
    sound.onmessage({ data: { kind: "clock", time } });
  }
}

let count = 0;
function evaluate(text, line) {
  seen.text = "";
  self.onmessage({ data: { kind: "evaluate", source: { name: `text-${++count}`, text }, line } });
  return new Promise((resolve) => (onEvaluated = resolve));
}

/** Until the end of a test, so that a stall of the machine changes nothing. */
const ignoreRealTime = (t) => t.mock.method(performance, "now", () => 0);

play(0.1);

test("events that are sent ahead leave before a slow pattern is tried", async () => {
  await evaluate('do { d1 $ s "sine*16"; d3 $ s "midi*16" # n 0 }', 1);
  await evaluate('d2 $ n (fmap (\\x -> sum [1 .. x]) "<1 1 1 1 1 1 1e9>") # s "sine"', 1);
  play(14);
  assert.match(seen.text, /too long|limit/);
  const failed = seen.order.lastIndexOf("text");
  assert.deepEqual(seen.order.slice(failed - 3, failed), ["clock", "requests", "midi"]);
  await evaluate("hush", 1);
});

test("after a late tick, events are sent further ahead for a while", async (t) => {
  ignoreRealTime(t);
  await evaluate('d1 $ s "sine*64"', 1);
  play(11, 0.01);
  const usual = seen.lead;
  time += 0.15;
  play(5, 0.01);
  assert.ok(seen.lead > usual + 0.1, `${usual} and ${seen.lead}`);
  play(6, 0.01);
  assert.ok(seen.lead < usual + 0.1, `${usual} and ${seen.lead}`);
});

test("built-in recordings are made one in each tick", async (t) => {
  ignoreRealTime(t);
  seen.order = [];
  await evaluate('d1 $ s "~ ~ ~ [cr:0 cr:1 rd:0 rd:1 ho:0 ho:1]"', 1);
  play(0.1, 0.01);
  const made = seen.order.filter((kind, i) => kind === "builtin" && seen.order[i - 1] !== kind);
  assert.equal(made.length, 6);
});

test("memory stays flat over an hour of edits", async () => {
  const piece = readFileSync("samples/song.tidalc", "utf8");
  const sizes = [];
  for (let edit = 0; edit < 1200; edit++) {
    const line = `d1 $ every ${2 + (edit % 7)} rev $ n "${edit} 2 3 4" # s "sine"`;
    const text = `${line}\n\n${piece}\n\nlet notes = [1..${edit}]\n\nsetcps 0.5\n\n${line}`;
    const { succeeded, memory } = await evaluate(text, edit % 2 ? 1 : undefined);
    assert.ok(succeeded, seen.text);
    sizes.push(memory);
    seen.order = [];
    play(3);
  }
  assert.ok(seen.onsets > 6000, `${seen.onsets} onsets`);
  assert.ok(sizes.at(-1) - sizes[300] < 8 << 20, `${sizes[300]} to ${sizes.at(-1)} bytes`);
});

test("what a statement no longer needs is collected while it runs", async () => {
  await evaluate("sum [length [x .. x + 999] | x <- [1 .. 3000]]", 1);
  assert.equal(seen.text, "3000000\n");
});
