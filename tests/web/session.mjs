// A long session of the player's worker, in Node and on a simulated audio clock.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

const seen = { onsets: 0, text: "" };
let onEvaluated;
globalThis.self = {
  addEventListener() {},
  postMessage(message) {
    if (message.kind === "events")
      seen.onsets += message.notes.filter((n) => n.slot === "1").length;
    if (message.kind === "text") seen.text += message.text;
    if (message.kind === "evaluated") onEvaluated(message);
  },
};
await import("../../build/web/player.js");

const sound = { postMessage() {} };
const module = await WebAssembly.compile(readFileSync("build/web/tidalc.wasm"));
self.onmessage({ data: { kind: "start", module, sound, rate: 48000 } });
while (!sound.onmessage) await new Promise((resolve) => setTimeout(resolve, 10));

let time = 0;
function play(seconds) {
  for (const end = time + seconds; time < end; time += 0.05) {
    sound.onmessage({ data: { kind: "clock", time } });
  }
}

let count = 0;
function evaluate(text, line) {
  seen.text = "";
  self.onmessage({ data: { kind: "evaluate", source: { name: `text-${++count}`, text }, line } });
  return new Promise((resolve) => (onEvaluated = resolve));
}

play(0.1);

test("memory stays flat over an hour of edits", async () => {
  const piece = readFileSync("samples/song.tidalc", "utf8");
  const sizes = [];
  for (let edit = 0; edit < 1200; edit++) {
    const line = `d1 $ every ${2 + (edit % 7)} rev $ n "${edit} 2 3 4" # s "sine"`;
    const text = `${line}\n\n${piece}\n\nlet notes = [1..${edit}]\n\nsetcps 0.5\n\n${line}`;
    const { succeeded, memory } = await evaluate(text, edit % 2 ? 1 : undefined);
    assert.ok(succeeded, seen.text);
    sizes.push(memory);
    play(3);
  }
  assert.ok(seen.onsets > 6000, `${seen.onsets} onsets`);
  assert.ok(sizes.at(-1) - sizes[300] < 8 << 20, `${sizes[300]} to ${sizes.at(-1)} bytes`);
});

test("what a statement no longer needs is collected while it runs", async () => {
  await evaluate("sum [length [x .. x + 999] | x <- [1 .. 3000]]", 1);
  assert.equal(seen.text, "3000000\n");
});
