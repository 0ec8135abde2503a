// The page as an editor, in Chromium: mistakes, help, keeping and sharing text, and tidalc.js.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { deflateRawSync, gzipSync } from "node:zlib";

import { startBrowser, temporaryFolder } from "./browser.mjs";

const browser = await startBrowser();
after(() => browser.close());
const scenario = (name, work, options) => test(name, () => browser.visit(work, options));

const linkOf = (text) => `#v1=${deflateRawSync(text).toString("base64url")}`;

scenario("a mistake is underlined as one types, with its hint", async (user, page) => {
  await user.write('{- 🎵 -} d1 $ evry 3 rev $ s "bd"');
  await user.sees(".cm-lintRange-error", /^evry$/);
  await user.hoversToSee(page.locator(".cm-lintRange-error"), ".cm-diagnostic", /every/);
  await user.write('d1 $ every 3 rev $ s "bd"');
  await page.locator(".cm-lintRange-error").waitFor({ state: "detached" });
});

scenario("names are completed, and explained on hover", async (user, page) => {
  await user.write("d1 $ ");
  await page.keyboard.type("palindr");
  await user.sees(".cm-tooltip-autocomplete li", "palindrome");
  await page.locator(".cm-tooltip-autocomplete li").first().click();
  assert.equal(await user.text(), "d1 $ palindrome");
  await user.hoversToSee(
    page.locator("#editor").getByText("palindrome"),
    ".cm-tooltip-hover",
    /Pattern a -> Pattern a.*backwards/s,
  );
});

scenario("the reference is searched, and its examples play", async (user, page) => {
  await user.press("Reference");
  await page.keyboard.type("palindrome");
  await user.sees("#entries > .entry:first-child", /^palindrome :: .*backwards/s);
  await page.locator("#entries .example > button").first().click();
  await user.hearsSound();
});

scenario("the text survives a reload, and a look at a piece", async (user, page) => {
  await user.write("-- mine ♪");
  await page.locator("#pieces").selectOption("acid");
  await user.sees("#visit", "acid");
  await user.write("-- changed piece");
  await page.reload();
  await user.sees("#editor", "-- changed piece");
  await user.press("Back to my text");
  await page.reload();
  await user.sees("#editor", "-- mine ♪");
});

scenario("a share link reopens, and neither plays nor overwrites", async (user, page) => {
  const code = 'd1 $ s "bd*4" -- <img src=x onerror="window.hacked=1"> 🎵';
  await user.write(code);
  await user.press("Share");
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  assert.ok(link.startsWith(`${browser.address}#v1=`));
  await user.write("-- mine");
  await page.goto("about:blank");
  await page.goto(link);
  await user.sees("#visit", "Shared code");
  assert.equal(await user.text(), code);
  assert.deepEqual(await page.evaluate(() => [window.analyser, window.hacked]), [
    undefined,
    undefined,
  ]);
  await user.write("-- an edit of the shared code");
  await user.press("Back to my text");
  await user.sees("#editor", "-- mine");
});

scenario(
  "a link of version 1 opens, and can be kept",
  async (user, page) => {
    assert.equal(await user.text(), 'd1 $ s "bd sn" -- ♪');
    await user.press("Make this my text");
    await user.sees(".message", "now your text");
    await page.reload();
    await user.sees("#editor", "bd sn");
    assert.equal(page.url(), browser.address);
  },
  { fragment: "#v1=SzFUUFEoVlBKSlEozlNS0NVVeDRzFQA" },
);

for (const [name, fragment, message] of [
  ["damaged", linkOf("d1 silence").slice(0, -4), /damaged/],
  ["later", "#v2=AAAA", /later version/],
  ["huge", linkOf(" ".repeat(5 << 20)), /limit of 4 MiB/],
]) {
  scenario(`a ${name} link is refused`, (user) => user.sees(".message.error", message), {
    fragment,
  });
}

scenario("a dropped text opens beside the visitor's own", async (user) => {
  await user.write("-- mine");
  const file = `${temporaryFolder()}/set.tidal`;
  writeFileSync(file, 'd1 $ s "cp"\r\n');
  await user.drop(file);
  await user.sees("#visit", "set.tidal");
  assert.equal(await user.text(), 'd1 $ s "cp"\n');
  await user.press("Back to my text");
  await user.sees("#editor", "-- mine");
});

scenario("the keyboard alone plays, explains, and finds mistakes", async (user, page) => {
  const { keyboard } = page;
  await keyboard.press("Control+Enter");
  await user.sees(".slot", "d1");
  await keyboard.press("Tab");
  await keyboard.press("Enter");
  await user.sees(".slot.silent", "d1");
  await keyboard.press("Control+Shift+Enter");
  await user.sees(".slot", "d4");
  await keyboard.press("Alt+.");
  await user.until(() => !document.querySelector(".slot"));
  await user.write('d1 $ evry 3 rev $ s "bd" # room 1');
  for (let i = 0; i < 3; i++) await keyboard.press("ArrowLeft");
  await keyboard.press("F1");
  await user.sees(".cm-tooltip-hover", /^room :: /);
  await user.sees(".cm-lintRange-error");
  await keyboard.press("F8");
  await user.sees(".cm-diagnostic", /every/);
});

scenario("output is never read as HTML", async (user, page) => {
  await user.play('putStrLn "<b>bold</b>"');
  await user.sees(".message.output", "<b>bold</b>");
  await user.play('error "<i>slanted</i>" :: IO ()');
  await user.sees(".message.error", "<i>slanted</i>");
  assert.equal(await page.locator("#messages b, #messages i").count(), 0);
});

scenario(
  "on a phone everything fits, and a block plays without a keyboard",
  async (user, page) => {
    for (const each of await page.locator("header button, header select, #transport > *").all()) {
      const { x, y, width, height } = await each.boundingBox();
      assert.ok(x >= 0 && x + width <= 360 && y + height <= 640, await each.textContent());
    }
    assert.equal(await page.locator("html").getAttribute("data-theme"), "dark");
    const tap = (name) => page.getByRole("button", { name, exact: true }).tap();
    await user.write("d1 ");
    await tap("$");
    await page.keyboard.insertText(" s ");
    await tap('"');
    await page.keyboard.insertText("bd");
    assert.equal(await user.text(), 'd1 $ s "bd"');
    await tap("Block");
    await user.hearsSound();
    // A panel covers the editor, but not the messages. The browser refuses MIDI in a test.
    await tap("Sounds");
    await tap("Use MIDI…");
    await page.locator(".message.error", { hasText: "MIDI cannot be used" }).tap();
  },
  { viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true, colorScheme: "dark" },
);

scenario("tidalc.js serves other pages", async (_, page) => {
  const [events, error] = await page.evaluate(async () => {
    const { query } = await (await import("./tidalc.js")).default();
    const error = await query('s "bd [sn"', 0, 1).catch(({ message }) => message);
    return [await query('d1 $ s "bd:3 sn"', 0, "1/2"), error];
  });
  const half = ["0", "1/2"];
  assert.deepEqual(events, [
    { slot: "1", whole: half, part: half, value: { n: 3, orbit: 0, s: "bd" } },
  ]);
  assert.match(error, /^<input>:1:\d+: error: /);
});

test("the whole site is under 1.5 MB, compressed", () => {
  const sizes = readdirSync("build/web").map(
    (name) => gzipSync(readFileSync(`build/web/${name}`)).length,
  );
  assert.ok(sizes.reduce((sum, size) => sum + size) < 1.5e6, String(sizes));
});
