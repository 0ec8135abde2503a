// A steady pulse, the code that must not disturb it, and a strict check of its beats.
import assert from "node:assert/strict";

import { stallsDuring } from "./stalls.mjs";

/** Eight clicks a second. */
export const PULSE = 'do { setcps 1; d1 $ s "square*8" # freq 1000 # sustain 0.02 }';

/** Milliseconds between two beats. */
export const BEAT = 125;

/** A name, the code, and the message that it must get. */
export const RUNAWAYS = [
  ["an endless statement", "sum [length [x .. x + 99] | x <- [1..]]", /time limit/],
  ["an endless loop that allocates nothing", "let f x = f x in f 1 :: Int", /time limit/],
  ["endless recursion", "let f x = 1 + f x in f 1", /too deep/],
  ["a pattern made of itself", "d2 $ let p = fast 2 p in p", /too deep|too long/],
  ["endless data", "let xs = [1..] in length xs + head xs", /memory limit|time limit/],
  ["endless printing", "mapM_ print (cycle [1])", /limit/],
  ["a flood", 'd2 $ fast 100000 $ s "bd*100" # gain 0', /limit|too long/],
  ["a slow pattern", 'd2 $ n (fmap (\\x -> sum [x..1e8]) "1 2") # s "bd"', /limit|too long/],
];

/**
 * Finds where beats are missing, doubled or off their frames, and no stall explains it. Each onset
 * has its frame and its time by Date.now(), and `gap` is the number of frames in a beat. A stall
 * explains only the beats that it overlaps, and two more while the scheduler starts again.
 */
export function judgeBeats(onsets, gap, stalls) {
  const isOnGridOf = (anchor) => (onset) => {
    const beats = (onset.frame - anchor.frame) / gap;
    return Math.abs(beats - Math.round(beats)) * gap <= 1;
  };
  const [exact] = onsets
    .map((anchor) => onsets.filter(isOnGridOf(anchor)))
    .sort((a, b) => b.length - a.length);
  const result = { exact: exact.length, excused: 0, faults: [] };
  for (const [i, after] of exact.slice(1).entries()) {
    const before = exact[i];
    const missed = Math.round((after.frame - before.frame) / gap) - 1;
    const others = onsets.indexOf(after) - onsets.indexOf(before) - 1;
    if (missed === 0 && others === 0) continue;
    const stalled = stalls
      .filter(({ from, to }) => from < after.time && to > before.time - BEAT)
      .reduce((sum, { from, to }) => sum + to - from, 0);
    if (stalled > 0 && missed <= stalled / BEAT + 2) result.excused += missed;
    else result.faults.push(`after beat ${i + 1}, ${missed} missed and ${others} off the grid`);
  }
  if (exact.at(-1) !== onsets.at(-1)) result.faults.push("the pulse has left its grid");
  return result;
}

/** Plays the pulse before, during and after some work, and judges its beats. */
export async function pulseDuring(user, work) {
  // Late beats do not count, so that the first and last ones that are judged are on the grid.
  const steadyBeats = async (count) => {
    const from = await user.page.evaluate(() => onsets.length);
    const found = await user.until(
      ([from, count]) => {
        const gap = analyser.context.sampleRate / 8;
        const isSteady = (i) => Math.abs(onsets[i] - onsets[i - 1] - gap) <= 1;
        return onsets.findIndex((_, i) => i >= from + count && isSteady(i)) + 1;
      },
      [from, count],
    );
    return found.jsonValue();
  };
  await user.play(PULSE);
  await user.hearsSound();
  let first, end;
  const stalls = await stallsDuring(await user.processes(), async () => {
    first = (await steadyBeats(2)) - 1;
    await work();
    end = await steadyBeats(8);
  });
  const [gap, onsets] = await user.page.evaluate(() => [
    analyser.context.sampleRate / 8,
    onsets.map((frame, i) => ({ frame, time: onsetTimes[i] })),
  ]);
  return judgeBeats(onsets.slice(first, end), gap, stalls);
}

export async function assertPulseDuring(user, work) {
  const { excused, faults } = await pulseDuring(user, work);
  if (excused > 0) console.log(`the machine stalled, which cost ${excused} beats`);
  assert.deepEqual(faults, []);
}
