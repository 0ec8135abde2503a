// The page plays, in Chromium: sound, highlights, slots, samples, MIDI, and runaway code.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { after, test } from "node:test";

import { standInMidiPort, startBrowser, temporaryFolder } from "./browser.mjs";
import { assertPulseDuring, BEAT, judgeBeats, PULSE, RUNAWAYS } from "./pulse.mjs";
import { stallsDuring } from "./stalls.mjs";

const browser = await startBrowser();
after(() => browser.close());
const scenario = (name, work, options) => test(name, () => browser.visit(work, options));

const tone = (slot, hertz) => `${slot} $ s "sine*4" # freq ${hertz} # legato 1`;

scenario("a block plays and flashes, and Ctrl-. hushes", async (user, page) => {
  await page.evaluate(() => {
    new MutationObserver(() => {
      const flashed = [...document.querySelectorAll(".flash")].map((each) => each.textContent);
      window.flashed ||= flashed.join("");
    }).observe(document.body, { subtree: true, childList: true });
  });
  await user.write(`${tone("d2", 2000)}\n\n`);
  await page.keyboard.type(tone("d1", 500));
  await page.keyboard.press("Control+Enter");
  await user.hearsPitch(500);
  assert.equal(await page.evaluate(() => window.flashed), tone("d1", 500));
  assert.deepEqual(await page.locator(".slot .name").allTextContents(), ["d1"]);
  await page.keyboard.press("Control+.");
  await user.hearsSilence();
});

scenario("Play follows the rules of a saved script", async (user, page) => {
  await user.write(tone("d1", 500));
  await user.press("Play");
  await user.hearsPitch(500);
  await user.write(`${tone("d1", 900)}\n\nd2 $ nonsense`);
  await user.press("Play");
  await user.sees(".message.error", /line 3.*nonsense/);
  await user.hearsPitch(500);
  await user.write(tone("d3", 1500));
  await user.press("Play");
  await user.hearsPitch(1500);
  assert.deepEqual(await page.locator(".slot .name").allTextContents(), ["d3"]);
});

scenario("onsets fall on their frames", async (user, page) => {
  await user.play(PULSE);
  // A stall may delay some, but it cannot put a run of them on the grid.
  await user.until(() => {
    const gap = analyser.context.sampleRate / 8;
    const run = onsets.slice(-8);
    return run.length === 8 && run.every((frame, i) => Math.abs(frame - run[0] - i * gap) <= 1);
  });
  assert.equal(await page.locator("#tempo").inputValue(), "240");
  await page.locator("#tempo").fill("120");
  await page.keyboard.press("Enter");
  await user.until(
    () => Math.abs(onsets.at(-1) - onsets.at(-2) - analyser.context.sampleRate / 4) <= 1,
  );
});

scenario("steps light up, and stay right while one types", async (user, page) => {
  const lights = (step) =>
    user.until(
      (step) => [...document.querySelectorAll(".sounding")].map((s) => s.textContent) + "" === step,
      step,
    );
  await user.play('{- 🎵 é -} d1 $ s "bd [sn cp]"');
  for (const step of ["bd", "sn", "cp"]) await lights(step);
  await page.keyboard.press("Control+Home");
  await page.keyboard.insertText("-- a new line\n\n  ");
  await page.keyboard.press("Control+End");
  for (let i = 0; i < '[sn cp]"'.length; i++) await page.keyboard.press("ArrowLeft");
  await page.keyboard.insertText("hh hh ");
  for (const step of ["cp", "bd", "sn"]) await lights(step);
});

scenario("the roll and the scope are drawn", async (user) => {
  await user.play(tone("d1", 500));
  await user.until(() =>
    ["roll", "scope"].every((id) => {
      const canvas = document.getElementById(id);
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.some((green, i) => i % 4 === 1 && green > data[i - 1] + 80);
    }),
  );
});

scenario("slots are muted and soloed", async (user) => {
  await user.write(`${tone("d1", 500)}\n\n${tone("d2", 2000)} # gain 0.7`);
  await user.press("Play");
  await user.hearsPitch(500);
  await user.press("Solo d2");
  await user.hearsPitch(2000);
  await user.press("Mute d2");
  await user.press("Solo d2");
  await user.hearsPitch(500);
  await user.press("Mute d1");
  await user.hearsSilence();
});

scenario("values, warnings and what a page cannot do are told", async (user) => {
  await user.play("sum [1..100]");
  await user.sees(".message.output", "5050");
  await user.play(":t rev");
  await user.sees(".message.output", "Pattern a -> Pattern a");
  await user.play('d1 $ s "snair"');
  await user.sees(".message.warning", /no sound called "snair"/);
  await user.play("t <- startTidal (superdirtTarget {oPort = 7000}) defaultConfig");
  await user.sees(".message.warning", /OSC cannot be sent/);
});

for (const [name, code, message] of RUNAWAYS) {
  scenario(`every beat is on its frame beside ${name}`, async (user) => {
    await assertPulseDuring(user, async () => {
      await user.play(code);
      await user.sees(".message.error", message);
    });
    await user.play("6 * 7");
    await user.sees(".message.output", "42");
  });
}

test("a stall excuses only the beats that it may have cost", () => {
  const faults = (beats, stalls) =>
    judgeBeats(
      beats.map((beat) => ({ frame: 6000 * beat, time: BEAT * beat })),
      6000,
      stalls,
    ).faults.length;
  const stall = { from: 2 * BEAT, to: 3 * BEAT };
  assert.equal(faults([0, 1, 2, 3], []), 0);
  assert.equal(faults([0, 1, 2, 4], []), 1);
  assert.equal(faults([0, 1, 2, 3.001, 4], []), 1);
  assert.equal(faults([0, 1, 2, 2.5, 3], []), 1);
  assert.equal(faults([0, 1, 2, 3.1, 4], [stall]), 0);
  assert.equal(faults([0, 1, 2, 3, 4, 5, 7], [stall]), 1);
  assert.equal(faults([0, 1, 2, 9], [stall]), 1);
});

scenario("Ctrl-. stops a statement, and deep recursion that ends works", async (user, page) => {
  await user.play('do { putStrLn "begun"; print (let f x = f x in f 1 :: Int) }');
  await user.sees(".message.output", "begun");
  await page.keyboard.press("Control+.");
  await user.sees(".message", "interrupted");
  await user.play("foldr (+) 0 [1..10000]");
  await user.sees(".message.output", "50005000");
});

scenario("the music does not need the page's own thread", async (user, page) => {
  await assertPulseDuring(user, () =>
    page.evaluate(() => {
      for (const end = performance.now() + 2000; performance.now() < end;);
    }),
  );
});

scenario("every beat is on its frame in a hidden tab", async (user, page) => {
  await assertPulseDuring(user, async () => {
    await user.hidesTab();
    await page.waitForTimeout(1500);
  });
});

// A browser slows a tab down only if it is silent.
scenario(
  "MIDI goes out in time from a hidden tab, whose timers are slowed down",
  async (user, page) => {
    await user.press("Sounds");
    await user.press("Use MIDI…");
    await user.play('do { setcps 1; d1 $ slow 16 $ n (run 128 - 60) # s "midi" }');
    await user.until(() => sent.length > 0);
    const stalls = await stallsDuring(await user.processes(), async () => {
      await user.hidesTab();
      const waited = await page.evaluate(async () => {
        const began = performance.now();
        for (let i = 0; i < 4; i++) await new Promise((resolve) => setTimeout(resolve, 10));
        return performance.now() - began;
      });
      assert.ok(waited > 1000, `four timers took only ${waited} ms`);
      const count = await page.evaluate(() => sent.length);
      await user.until(
        (count) => sent.slice(count).some(({ bytes, due, at }) => bytes[0] === 0x90 && at <= due),
        count,
      );
    });
    const [origin, messages] = await page.evaluate(() => [performance.timeOrigin, sent]);
    const beats = messages
      .filter(({ bytes, due, at }) => bytes[0] === 0x90 && at <= due)
      .map(({ bytes, at }) => ({ frame: 100 * bytes[1], time: origin + at }));
    assert.deepEqual(judgeBeats(beats, 100, stalls).faults, []);
  },
  { before: standInMidiPort },
);

/** A folder with two tones in `bd`, at 1200 and 3000 Hz, and one at 2000 Hz in `more/mine`. */
function makeSamples() {
  const folder = temporaryFolder();
  for (const [name, hertz] of Object.entries({ "bd/b": 3000, "bd/a": 1200, "more/mine/a": 2000 })) {
    const code = `d1 $ s "sine" # freq ${hertz} # legato 1`;
    const file = `${folder}/${name}.wav`;
    mkdirSync(dirname(file), { recursive: true });
    execFileSync("build/tidalc", ["render", "-e", code, "-o", file, "--cycles", "1/2"]);
  }
  return folder;
}

scenario("a chosen folder of samples plays, and is in the WAV file", async (user, page) => {
  await user.play('d1 $ s "bd*2"');
  await user.hearsSound();
  await page.locator("#folder").setInputFiles(makeSamples());
  await user.hearsPitch(1200);
  await user.play('d1 $ s "bd:1*2"');
  await user.hearsPitch(3000);

  await user.press("More");
  await page.locator("#cycles").fill("1");
  const [download] = await Promise.all([page.waitForEvent("download"), user.press("Download WAV")]);
  const hertz = await page.evaluate(
    async (base64) => {
      const bytes = Uint8Array.from(atob(base64), (each) => each.charCodeAt(0));
      const sound = await new OfflineAudioContext(2, 1, 48000).decodeAudioData(bytes.buffer);
      const part = sound.getChannelData(0).subarray(4800, 9600);
      return 10 * part.filter((sample, i) => sample <= 0 && part[i + 1] > 0).length;
    },
    readFileSync(await download.path(), "base64"),
  );
  assert.ok(Math.abs(hertz - 3000) <= 20, `${hertz} Hz`);
});

scenario(
  "a dropped folder plays, also after a reload, until it is forgotten",
  async (user, page) => {
    await user.drop(makeSamples());
    await user.sees(".message", /Added 2 sounds/);
    await user.play('d1 $ s "mine*2"');
    await user.hearsPitch(2000);
    await user.write('d1 $ s "bd:1*2"');
    await page.reload();
    await user.press("Sounds");
    await user.sees("#own-sounds", "mine");
    await user.press("Play");
    await user.hearsPitch(3000);
    await user.press("Forget them");
    await user.until(() => peak() > 0.01 && pitch() < 200);
    await page.reload();
    await user.press("Sounds");
    await user.sees("#builtin-sounds", "bd");
    assert.equal(await page.locator("#own-sounds").textContent(), "");
  },
);

scenario("samples that version 1 has kept are found", async (user, page) => {
  await page.evaluate(async () => {
    const opening = indexedDB.open("tidalc.v1.samples");
    opening.onupgradeneeded = () => opening.result.createObjectStore("sounds");
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const change = opening.result.transaction("sounds", "readwrite");
    change.objectStore("sounds").put([new File(["no audio"], "a.wav")], "old");
    await new Promise((resolve) => (change.oncomplete = resolve));
  });
  await page.reload();
  await user.press("Sounds");
  await user.press("old");
  await user.sees(".message.warning", "old/a.wav");
});

scenario("a dropped file is a sound, and leaves the text alone", async (user, page) => {
  await user.write("-- mine");
  const file = `${temporaryFolder()}/broken.wav`;
  writeFileSync(file, "no audio");
  await user.drop(file);
  await user.sees(".message", /Added 1 sound.*broken/);
  assert.equal(await user.text(), "-- mine");
  await user.play('d1 $ s "broken"');
  await user.sees(".message.warning", /cannot read the sample/);
  assert.equal(await page.locator("#own-sounds").textContent(), "broken");
});

scenario(
  "MIDI notes go to the chosen port, and hush ends them",
  async (user, page) => {
    await user.press("Sounds");
    await user.press("Use MIDI…");
    await user.play('d1 $ n "e5 ~" # s "midi" # midichan 2 # velocity 1 # sustain 100');
    await user.until(() => sent.length > 0);
    await page.keyboard.press("Control+.");
    await user.until(() => !document.querySelector(".slot") && sent.at(-1).bytes[0] === 0x82);
    const [first, ...rest] = await page.evaluate(() => sent.map(({ bytes }) => bytes));
    assert.deepEqual(first.slice(0, 2), [0x92, 64]);
    assert.deepEqual(rest.at(-1), [0x82, 64, 0]);
  },
  { before: standInMidiPort },
);

scenario("a tutorial example plays in place", async (user, page) => {
  const own = await user.text();
  await user.press("Learn");
  await page.locator("#learn .example > button").first().click();
  await user.hearsSound();
  await user.sees("#learn .sounding", "sn");
  await page.locator("#learn .example > button").first().click();
  await user.until(() => !document.querySelector(".slot"));
  assert.equal(await user.text(), own);
});

scenario("the first text, and each piece in the menu, plays", async (user, page) => {
  const count = await page.locator("#pieces option").count();
  assert.ok(count > 10);
  for (let index = 0; index < count; index++) {
    await page.locator("#pieces").selectOption({ index });
    await user.press("Play");
    await user.sees("#editor .sounding");
    assert.deepEqual(await page.locator(".message.error").allTextContents(), []);
  }
});
