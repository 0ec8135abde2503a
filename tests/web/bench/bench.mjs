// Measures the web build: its size, its queries beside the native program's and Strudel's, and the
// pulses that runaway code costs. docs/web.md has the figures.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { s, stack } from "@strudel/core";
import { miniAllStrings } from "@strudel/mini";

import tidalc from "../../../build/web/tidalc.js";
import { startBrowser } from "../browser.mjs";
import { pulseDuring, RUNAWAYS } from "../pulse.mjs";

const ROUNDS = 5;
const CYCLES = 4000;
const STRUDEL_CYCLES = 20;
const SLICES = 32;

miniAllStrings();

/** tests/bench/pieces, in Strudel's words. */
const STRUDEL = {
  beat: stack(
    s("bd*2 [~ bd] <bd [bd bd]> ~").gain(1.1),
    s("~ sn ~ [sn sn?]").n("<0 1 2>"),
    s("hh*16").gain("1 0.7 0.8 0.7").pan("0.3 0.7"),
  ),
  polymeter: s("{bd(3,8) [cp cp] <lt mt ht>, hh*3 oh? ~ rim:2 [hh hh hh]}%8").speed(
    "{1 1.5 2 0.75 1}%16",
  ),
};

function countInStrudel(pattern, slices) {
  let count = 0;
  for (let i = 0; i < STRUDEL_CYCLES * slices; i++) {
    count += pattern.queryArc(i / slices, (i + 1) / slices).filter((e) => e.hasOnset()).length;
  }
  return count;
}

/** Runs the contestants in turn. Gives each one's best microseconds, and onsets, for a cycle. */
async function race(contestants) {
  const best = contestants.map(() => ({ time: Infinity }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, [cycles, count]] of contestants.entries()) {
      const began = performance.now();
      const onsets = (await count()) / cycles;
      best[i] = {
        onsets,
        time: Math.min(best[i].time, ((performance.now() - began) * 1e3) / cycles),
      };
    }
  }
  return best;
}

async function measureQueries() {
  const core = await tidalc();
  for (const [name, pattern] of Object.entries(STRUDEL)) {
    const file = `tests/bench/pieces/${name}.tidalc`;
    const results = await race([
      [CYCLES, () => core.count(readFileSync(file, "utf8"), 0, CYCLES)],
      [
        CYCLES,
        () => Number(execFileSync("build/tidalc", ["query", "--count", "--to", CYCLES, file])),
      ],
      [STRUDEL_CYCLES, () => countInStrudel(pattern, SLICES)],
      [STRUDEL_CYCLES, () => countInStrudel(pattern, 1)],
    ]);
    const labels = ["WebAssembly", "native", "Strudel", "Strudel, a cycle at a time"];
    for (const [i, { time, onsets }] of results.entries()) {
      const ratio = (time / results[0].time).toFixed(2);
      console.log(
        `${name}, ${labels[i]}: ${time.toFixed(1)} µs and ${onsets.toFixed(1)} onsets a cycle; ${ratio} of WebAssembly's time`,
      );
    }
  }
}

function measureSize() {
  const sizes = readdirSync("build/web").map(
    (name) => gzipSync(readFileSync(`build/web/${name}`)).length,
  );
  console.log(`the whole site: ${sizes.reduce((sum, size) => sum + size)} bytes with gzip`);
}

async function measureRunaways(browser) {
  for (const [name, code, message] of RUNAWAYS) {
    await browser.visit(async (user) => {
      const { exact, excused, faults } = await pulseDuring(user, async () => {
        await user.play(code);
        await user.sees(".message.error", message);
      });
      console.log(`${name}: ${exact} beats on their frames, ${excused} lost in stalls`, ...faults);
    });
  }
}

const part = process.argv[2];
if (part !== "page") await measureQueries();
if (part !== "queries") {
  const browser = await startBrowser();
  measureSize();
  await measureRunaways(browser);
  await browser.close();
}
