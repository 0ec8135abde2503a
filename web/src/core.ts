// Loads the C core, compiled to WebAssembly, and calls it.
//
// The module is built with Asyncify, so a call can be suspended: its frames unwind into a buffer in
// the module's memory, and are later rewound from there. platform/web.c says what that is used for.

/** An address in the module's memory. */
export type Pointer = number;

/** Text and bytes are passed as the address of a copy, which has a NUL after it. */
export type Argument = number | string | Uint8Array;

/** The functions of web/core/page.h that one thread provides. */
export type Imports = Record<string, (...numbers: number[]) => unknown>;

interface Runtime {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(size: number): Pointer;
  free(memory: Pointer): void;
  stackSave(): Pointer;
  stackRestore(top: Pointer): void;
  setThrew(threw: number, value: number): void;
  asyncify_start_unwind(buffer: Pointer): void;
  asyncify_stop_unwind(): void;
  asyncify_start_rewind(buffer: Pointer): void;
  asyncify_stop_rewind(): void;
}

type Exported = (...numbers: number[]) => number;

/** What C's longjmp throws. */
const LONGJMP = new Error("longjmp");

function longjmp(): never {
  throw LONGJMP;
}

/** WASI's error number for a system call that does not exist. */
const ENOSYS = 52;

/** Milliseconds for which a statement runs before it pauses. */
const TIME_SLICE = 8;

// A browser does not tell processor time. The guard reads the clock many times a millisecond, so a
// long gap is most likely a stall, and a few in each call are not counted as work.
const MIN_STALL = 10;
const MAX_STALLS = 3;

/** An AudioWorklet has no `performance`. */
const milliseconds = (): number => ("performance" in globalThis ? performance : Date).now();

/** The values of suspension_kind in platform/web.c. */
const SUSPEND_TO_PAUSE = 1;
const SUSPEND_TO_NEST = 2;

interface Suspension {
  buffer: Pointer;
  kind: number;
  nested: Pointer;
}

/** One call of an exported function, which may be suspended many times. */
class Call {
  /** Set while the frames unwind. */
  suspension?: Suspension;
  isRewinding = false;
  /** Whether the nested call that has just ended was left by longjmp. */
  hasJumped = false;
  resumedAt = milliseconds();
  private readAt = this.resumedAt;
  private spent = 0;
  private stalls = 0;

  constructor(readonly mayPause: boolean) {}

  /** Seconds of work so far. */
  workTime(): number {
    const now = milliseconds();
    const isExcused = now - this.readAt > MIN_STALL && this.stalls++ < MAX_STALLS;
    if (!isExcused) this.spent += now - this.readAt;
    this.readAt = now;
    return this.spent / 1000;
  }

  takeSuspension(): Suspension | undefined {
    const { suspension } = this;
    this.suspension = undefined;
    return suspension;
  }

  resume(): void {
    this.readAt = this.resumedAt = milliseconds();
  }
}

/** Lets the messages that are waiting be handled. Unlike a timer, this is never slowed down. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export class Core {
  private exported: Record<string, Exported | undefined> = {};
  private runtime!: Runtime;
  private running = new Call(false);

  private constructor() {}

  static async start(module: WebAssembly.Module, imports: Imports): Promise<Core> {
    const core = new Core();
    const { exports } = await WebAssembly.instantiate(module, core.link(module, imports));
    core.exported = exports as Record<string, Exported>;
    core.runtime = exports as unknown as Runtime;
    core.runtime._initialize();
    return core;
  }

  get memorySize(): number {
    return this.runtime.memory.buffer.byteLength;
  }

  /** A view of the memory, valid until the next call. So is that of `floats`. */
  bytes(at: Pointer, length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.runtime.memory.buffer, at >>> 0, length);
  }

  floats(at: Pointer, count: number): Float32Array<ArrayBuffer> {
    return new Float32Array(this.runtime.memory.buffer, at >>> 0, count);
  }

  /** Without a length, the text ends at a NUL. */
  text(at: Pointer, length?: number): string {
    length ??= new Uint8Array(this.runtime.memory.buffer, at >>> 0).indexOf(0);
    return new TextDecoder().decode(this.bytes(at, length));
  }

  /** Runs an exported function to its end. */
  call(name: string, ...args: Argument[]): number {
    return this.steps(name, args, false).next().value ?? 0;
  }

  /** The same, but this thread's messages are handled meanwhile. Only one may be under way. */
  async callWithPauses(name: string, ...args: Argument[]): Promise<number> {
    const steps = this.steps(name, args, true);
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      await nextTask();
    }
  }

  /** Yields at each pause. */
  private *steps(name: string, args: Argument[], mayPause: boolean): Generator<undefined, number> {
    const run = this.exportNamed(name);
    const numbers = args.map((each) => (typeof each === "number" ? each : this.copyIn(each)));
    const call = new Call(mayPause);
    // The calls that wait for a nested one, outermost first.
    const waiting: { enter: () => number; buffer: Pointer }[] = [];
    let enter = (): number => run(...numbers);
    for (;;) {
      this.running = call;
      const result = waiting.length > 0 ? this.enterNested(enter) : enter();
      const suspension = call.takeSuspension();
      let buffer: Pointer;
      if (suspension) {
        ({ buffer } = suspension);
        this.runtime.asyncify_stop_unwind();
        this.exportNamed("web_note_suspension")(buffer);
        if (suspension.kind === SUSPEND_TO_NEST) {
          waiting.push({ enter, buffer });
          enter = () => this.exportNamed("web_run_nested")(suspension.nested);
          continue;
        }
        if (suspension.kind === SUSPEND_TO_PAUSE) {
          call.workTime();
          yield;
          call.resume();
        }
      } else {
        const outer = waiting.pop();
        if (!outer) {
          for (const copy of numbers.filter((_, i) => typeof args[i] !== "number")) {
            this.runtime.free(copy);
          }
          return result;
        }
        ({ enter, buffer } = outer);
      }
      call.isRewinding = true;
      this.runtime.asyncify_start_rewind(buffer);
    }
  }

  private enterNested(enter: () => number): number {
    try {
      return enter();
    } catch (thrown) {
      if (thrown !== LONGJMP) this.failGuard(thrown);
      this.running.hasJumped = true;
      return 0;
    }
  }

  private exportNamed(name: string): Exported {
    const found = this.exported[name];
    if (!found) throw new Error(`the core has no function ${name}`);
    return found;
  }

  private copyIn(data: string | Uint8Array): Pointer {
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
    const at = this.runtime.malloc(bytes.length + 1);
    if (!at) throw new Error("the page has run out of memory");
    const copy = this.bytes(at, bytes.length + 1);
    copy.set(bytes);
    copy[bytes.length] = 0;
    return at;
  }

  /** Called once to unwind, and again when the frames have been rewound. */
  private suspend(buffer: Pointer, kind: number, nested: Pointer): boolean {
    const call = this.running;
    if (!call.isRewinding) {
      call.suspension = { buffer, kind, nested };
      this.runtime.asyncify_start_unwind(buffer);
      return false;
    }
    this.runtime.asyncify_stop_rewind();
    const { hasJumped } = call;
    call.isRewinding = call.hasJumped = false;
    return hasJumped;
  }

  /** Emscripten makes each call in a function that uses setjmp through one of these. */
  private invoker(signature: string): (...numbers: number[]) => unknown {
    let run: Exported | undefined;
    return (...numbers) => {
      const top = this.runtime.stackSave();
      try {
        return (run ??= this.exportNamed(`dynCall_${signature}`))(...numbers);
      } catch (thrown) {
        this.runtime.stackRestore(top);
        if (thrown !== LONGJMP) this.failGuard(thrown);
        this.runtime.setThrew(1, 0);
        return signature.startsWith("j") ? 0n : 0;
      }
    };
  }

  /** Turns an overflow of the browser's own stack, which the guard cannot foresee, into its error. */
  private failGuard(thrown: unknown): void {
    if (!(thrown instanceof Error) || !["RangeError", "InternalError"].includes(thrown.name)) {
      throw thrown;
    }
    try {
      this.exportNamed("host_report_overflow")();
    } catch (again) {
      if (again !== LONGJMP) throw again;
    }
  }

  private link(module: WebAssembly.Module, given: Imports): WebAssembly.Imports {
    let register = 0; // setjmp keeps a value here
    const known: Imports = {
      setTempRet0: (value: number) => (register = value),
      getTempRet0: () => register,
      environ_sizes_get: (count: Pointer, size: Pointer) => {
        for (const each of [count, size]) this.bytes(each, 4).fill(0);
        return 0;
      },
      environ_get: () => 0,
      page_now: () => milliseconds() / 1000,
      page_work_time: () => this.running.workTime(),
      page_wants_pause: () =>
        this.running.mayPause && milliseconds() - this.running.resumedAt > TIME_SLICE,
      page_suspend: this.suspend.bind(this),
      page_continue_longjmp: longjmp,
      _emscripten_throw_longjmp: longjmp,
      proc_exit: () => {
        throw new Error("the core has stopped");
      },
      ...given,
    };
    const linked: Record<string, Imports> = {};
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      // No thread needs every import, and the C library names system calls that a page lacks.
      const absent = from === "env" ? () => 0 : () => ENOSYS;
      (linked[from] ??= {})[name] = name.startsWith("invoke_")
        ? this.invoker(name.slice("invoke_".length))
        : (known[name] ?? absent);
    }
    return linked;
  }
}

/** Fetches and compiles the module. A plain file server may not know its media type. */
export async function compileCore(url: URL): Promise<WebAssembly.Module> {
  if (url.protocol === "file:") {
    const { readFile } = await import("node:fs/promises");
    return WebAssembly.compile(await readFile(url));
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url.pathname} could not be loaded (${response.status})`);
  return WebAssembly.compile(await response.arrayBuffer());
}
