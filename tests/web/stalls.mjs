// Measures the stalls of the machine itself, so that a test of timing can tell them from faults.
// Neither of its two methods uses tidalc's code, or counts the time for which that code runs:
// - A small process on each processor sleeps again and again, and reports when it wakes far too late.
// - Linux tells how long each of a page's threads was ready to run, but had no processor.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";

/** Milliseconds: half of the page's latency. */
const MIN_STALL = 50;

/** A thread's short waits are a stall if they add up to MIN_STALL within so many milliseconds. */
const WAIT_WINDOW = 80;

/** Besides a page's own: its workers, the one that carries their messages, and those for sound. */
const THREAD_NAMES = /^(?:DedicatedWorker|Chrome_ChildIOT|Realtime Audio|AudioOutputDev)/;

const SLEEPER = `
  let last = Date.now();
  setInterval(() => {
    const now = Date.now();
    if (now - last >= ${MIN_STALL}) console.log(JSON.stringify({ from: last, to: now }));
    last = now;
  }, 5);
  process.stdin.on("end", process.exit).resume();
  console.log("ready");`;

/** Empty if the thread has ended. */
function read(path) {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The numbers of the processors that this process may use. */
function processors() {
  const [, list] = /Cpus_allowed_list:\s*(.*)/.exec(read("/proc/self/status"));
  return list.split(",").flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
}

/** Gives a function that stops it. */
async function startSleeper(processor, stalls) {
  const command = ["-c", processor, process.execPath, "-e", SLEEPER];
  const { stdin, stdout } = spawn("taskset", command, { detached: true });
  const lines = createInterface(stdout);
  await once(lines, "line");
  lines.on("line", (line) => stalls.push(JSON.parse(line)));
  return () => stdin.end();
}

/** Gives a function that stops it. */
function watchThreads(processes, stalls) {
  const threads = processes
    .filter((id) => existsSync(`/proc/${id}`))
    .flatMap((id) => {
      const all = readdirSync(`/proc/${id}/task`).map((each) => `/proc/${id}/task/${each}`);
      return [`/proc/${id}`, ...all.filter((each) => THREAD_NAMES.test(read(`${each}/comm`)))];
    });
  const waits = () => threads.map((folder) => read(`${folder}/schedstat`).split(" ")[1] / 1e6);
  const readings = [{ time: Date.now(), waits: waits() }];
  let reportedTo = 0;
  const timer = setInterval(() => {
    const now = { time: Date.now(), waits: waits() };
    while (readings.length > 1 && readings[0].time < now.time - WAIT_WINDOW) readings.shift();
    const [first] = readings;
    const waited = Math.max(...now.waits.map((total, i) => total - first.waits[i] || 0));
    if (waited >= MIN_STALL) {
      // Linux counts a wait only when it is over, so it may have begun before the first reading.
      const from = Math.min(first.time, now.time - waited);
      stalls.push({ from: Math.max(from, reportedTo), to: now.time });
      reportedTo = now.time;
    }
    readings.push(now);
  }, 10);
  return () => clearInterval(timer);
}

/** Gives the stalls during some work, with times as from Date.now(). `processes` run the page. */
export async function stallsDuring(processes, work) {
  const stalls = [];
  const stops = await Promise.all(processors().map((each) => startSleeper(each, stalls)));
  try {
    stops.push(watchThreads(processes, stalls));
    await work();
  } finally {
    for (const stop of stops) stop();
  }
  return stalls;
}
