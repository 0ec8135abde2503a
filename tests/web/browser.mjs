// What the tests of the page share: a server, Chromium, and a page whose sound is listened to.
// Set CHROMIUM to the browser's path if it is not on PATH.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";

const { chromium } = createRequire(new URL("../../web/", import.meta.url))("playwright-core");

/** Runs in the page. It keeps the page's analyser, and notes when each onset passes it. */
function listenToSound() {
  const detector = `registerProcessor("onsets", class extends AudioWorkletProcessor {
    loudAt = -Infinity;
    process([[left = []]]) {
      left.forEach((sample, i) => {
        if (Math.abs(sample) < 1e-3) return;
        const frame = currentFrame + i;
        if (frame - this.loudAt > sampleRate / 50) this.port.postMessage([frame, Date.now()]);
        this.loudAt = frame;
      });
      return true;
    }
  })`;
  window.onsets = []; // frames
  window.onsetTimes = []; // by Date.now()
  window.AnalyserNode = class extends AnalyserNode {
    constructor(context) {
      super(context);
      window.analyser = this;
      const url = URL.createObjectURL(new Blob([detector], { type: "text/javascript" }));
      context.audioWorklet.addModule(url).then(() => {
        const node = new AudioWorkletNode(context, "onsets", { numberOfOutputs: 0 });
        node.port.onmessage = ({ data: [frame, time] }) => {
          window.onsets.push(frame);
          window.onsetTimes.push(time);
        };
        this.connect(node);
      });
    }
  };
  window.peak = () => {
    const wave = new Float32Array(2048);
    window.analyser?.getFloatTimeDomainData(wave);
    return Math.max(...wave.map(Math.abs));
  };
  window.pitch = () => {
    const levels = new Float32Array(1024);
    window.analyser.getFloatFrequencyData(levels);
    return (levels.indexOf(Math.max(...levels)) * window.analyser.context.sampleRate) / 2048;
  };
}

/** Runs in the page, in place of a MIDI port, which a test machine lacks. It notes what is sent. */
export function standInMidiPort() {
  window.sent = [];
  const send = (bytes, due) => window.sent.push({ bytes, due, at: performance.now() });
  const port = { id: "1", name: "Synth", send };
  navigator.requestMIDIAccess = async () => ({ outputs: new Map([["1", port]]) });
}

/** What a user does with the page. */
class Visitor {
  constructor(page) {
    this.page = page;
    this.code = page.locator("#editor .cm-content");
  }

  /** Replaces the text, and leaves the cursor at its end. */
  async write(text) {
    await this.code.focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  async play(block) {
    await this.write(block);
    await this.page.keyboard.press("Control+Enter");
  }

  async text() {
    return (await this.page.locator("#editor .cm-line").allTextContents()).join("\n");
  }

  until(condition, argument) {
    return this.page.waitForFunction(condition, argument, { polling: 10 });
  }

  hearsSound() {
    return this.until(() => peak() > 0.01);
  }

  hearsPitch(hertz) {
    return this.until((hertz) => peak() > 0.01 && Math.abs(pitch() - hertz) < 30, hertz);
  }

  hearsSilence() {
    return this.until(() => peak() < 1e-4);
  }

  sees(selector, hasText) {
    return this.page.locator(selector, { hasText }).first().waitFor();
  }

  /** Rests the pointer on something. The editor drops a tooltip if it is redrawn meanwhile. */
  async hoversToSee(target, selector, hasText) {
    for (let tries = 1; ; tries++) {
      await this.page.mouse.move(0, 0);
      await target.hover();
      try {
        return await this.page.locator(selector, { hasText }).waitFor({ timeout: 1000 * tries });
      } catch (error) {
        if (tries === 10) throw error;
      }
    }
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** Drags files or folders from the disk onto the editor. */
  async drop(...files) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
    }
  }

  /** Puts another tab in front. Playwright keeps every tab visible, and has no option against it. */
  async hidesTab() {
    const { _client } = this.page._connection.toImpl(this.page).delegate._mainFrameSession;
    await _client.send("Emulation.setFocusEmulationEnabled", { enabled: false });
    await (await this.page.context().newPage()).bringToFront();
    await this.until(() => document.hidden);
  }

  /** The ids of the browser's processes that run pages. */
  async processes() {
    const session = await this.page.context().browser().newBrowserCDPSession();
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    return processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
  }
}

/** It is removed when the tests end. */
export function temporaryFolder() {
  const folder = mkdtempSync(`${tmpdir()}/tidalc-`);
  process.on("exit", () => rmSync(folder, { recursive: true, maxRetries: 10 }));
  return folder;
}

async function serve() {
  const server = spawn("node", ["web/node_modules/.tools/serve.mjs", "0"]);
  process.on("exit", () => server.kill());
  const [printed] = await once(server.stdout, "data");
  return { server, address: `${String(printed).trim()}some/path/` };
}

export async function startBrowser() {
  const { server, address } = await serve();
  const browser = await chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    args: ["--disable-gpu", "--disable-quic"],
    // A hidden tab must be slowed down as it is for users.
    ignoreDefaultArgs: [
      "--disable-background-timer-throttling",
      "--disable-backgrounding-occluded-windows",
      "--disable-renderer-backgrounding",
    ],
  });
  return {
    address,

    /** Opens the page for a new visitor. It must throw nothing, and ask no other host. */
    async visit(work, { fragment = "", before, ...options } = {}) {
      const context = await browser.newContext(options);
      const faults = [];
      context.setDefaultTimeout(60_000);
      context.on("weberror", (error) => faults.push(String(error.error())));
      context.on("request", (request) => {
        const isOwn = request.url().startsWith(address) || request.url().startsWith("blob:");
        if (!isOwn) faults.push(request.url());
      });
      try {
        await context.addInitScript(listenToSound);
        if (before) await context.addInitScript(before);
        const page = await context.newPage();
        await page.goto(address + fragment);
        await page.locator("#editor .cm-line", { hasText: /./ }).first().waitFor();
        await work(new Visitor(page), page);
        assert.deepEqual(faults, []);
      } finally {
        await context.close();
      }
    },

    async close() {
      await browser.close();
      server.kill();
    },
  };
}
