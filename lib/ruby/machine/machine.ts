import { type System, wasiImports } from './wasi.ts';
import { type Exports, type Imports, type Memory, type Module, wasm } from './webassembly.ts';

export const PAGE = 65_536;
/** Below this is the stack, which holds nothing between calls. */
const HEAP_START = 16 * 2 ** 20;

/** Pinning takes a pass over all objects, so it waits until the memory has grown by this much. */
const GARBAGE_PAGES = 256;

const CALL =
  'rb-funcallv-protect: func(recv: handle<rb-abi-value>, mid: u32, args: list<handle<rb-abi-value>>) -> tuple<handle<rb-abi-value>, s32>';
const DISABLE_GC = 'rb-gc-disable: func() -> bool';
const ENABLE_GC = 'rb-gc-enable: func() -> bool';

/** Ruby's memory at rest, and the method that takes a job. All that no run covers is zero. */
export interface Snapshot {
  readonly pages: number;
  readonly receiver: number;
  readonly method: number;
  readonly runs: readonly { readonly address: number; readonly bytes: Uint8Array }[];
}

/** Ruby tried to leave the sandbox, or to do what WebAssembly can't. Its instance is of no more use. */
export class MachineFault extends Error {}

/** One instance of Ruby. Its only ways out are the calls of `System`. */
export class Machine {
  readonly memory: Memory;
  readonly maximumPages: number;
  /** Whose request it serves. */
  system: System;
  readonly exports: Exports;
  #entry = { receiver: 0, method: 0 };
  #isNew = true;
  #depth = 0;
  /** How many of the waiting jobs have their values pinned, and the size of the memory when that was done. */
  #pinnedDepth = 0;
  #pinnedPages = 0;

  constructor(module: Module, pages: number, maximumPages: number, system: System) {
    this.memory = new wasm.Memory({ initial: pages, maximum: maximumPages });
    this.maximumPages = maximumPages;
    this.system = system;
    const imports: Record<string, Imports> = {
      env: { memory: this.memory },
      wasi_snapshot_preview1: wasiImports(this),
      // A handle is the Ruby value itself, since this side keeps none.
      canonical_abi: { 'resource_new_rb-abi-value': same, 'resource_get_rb-abi-value': same },
    };
    for (const { module: namespace, name } of wasm.Module.imports(module)) {
      imports[namespace] ??= {};
      imports[namespace][name] ??= refusal(namespace, name);
    }
    this.exports = new wasm.Instance(module, imports).exports;
  }

  get pages(): number {
    return this.memory.buffer.byteLength / PAGE;
  }

  /** Puts back every byte of the heap, so that nothing is left of the request before. */
  restore({ runs, receiver, method }: Snapshot): void {
    const heap = Buffer.from(this.memory.buffer);
    let end = HEAP_START;
    for (const { address, bytes } of runs) {
      if (!this.#isNew) wipe(heap, end, address);
      heap.set(bytes, address);
      end = address + bytes.length;
    }
    if (!this.#isNew) wipe(heap, end, heap.length);
    this.#isNew = false;
    [this.#pinnedDepth, this.#pinnedPages] = [0, this.pages];
    this.#entry = { receiver, method };
  }

  snapshot(entry = this.#entry): Snapshot {
    const heap = Buffer.from(this.memory.buffer);
    const runs: Snapshot['runs'][number][] = [];
    for (let address = HEAP_START; address < heap.length; address += PAGE) {
      let end = address;
      while (end < heap.length && isUsed(heap, end)) end += PAGE;
      if (end > address) runs.push({ address, bytes: Uint8Array.from(heap.subarray(address, end)) });
      address = end;
    }
    return { ...entry, pages: this.pages, runs };
  }

  /** Whether a job that started now would run without the collector, though much garbage has piled up. */
  get needsPinning(): boolean {
    return this.#depth > this.#pinnedDepth && this.pages - this.#pinnedPages >= GARBAGE_PAGES;
  }

  /** Says that Ruby now holds on to all its objects, and so to those of the jobs that are waiting. */
  pinned(): void {
    [this.#pinnedDepth, this.#pinnedPages] = [this.#depth, this.pages];
  }

  /** Says that the innermost job goes on, and may make objects that are not pinned. */
  resuming(): void {
    this.#pinnedDepth = Math.min(this.#pinnedDepth, this.#depth - 1);
  }

  /**
   * Has Ruby take one job. It may be called again from within a job. The collector can't see the values that the outer
   * job holds below our own frames, so it is off meanwhile, unless those have been pinned.
   */
  serve(): void {
    const { exports } = this;
    const mayCollect = this.#depth++ <= this.#pinnedDepth;
    const wasDisabled = exports[mayCollect ? ENABLE_GC : DISABLE_GC]();
    const result = exports[CALL](this.#entry.receiver, this.#entry.method, 0, 0);
    const state = new DataView(this.memory.buffer).getInt32(result + 4, true);
    if (state !== 0) throw new MachineFault('left its call by a jump that the sandbox does not allow');
    exports[wasDisabled ? DISABLE_GC : ENABLE_GC]();
    this.#depth--;
  }
}

let emptyPage: Buffer | undefined;

function isUsed(heap: Buffer, address: number): boolean {
  emptyPage ??= Buffer.alloc(PAGE);
  return emptyPage.compare(heap, address, address + PAGE) !== 0;
}

/** Most pages were never written. Left so, they take no memory, and are quicker to check than to fill. */
function wipe(heap: Buffer, start: number, end: number): void {
  for (let address = start; address < end; address += PAGE) {
    if (isUsed(heap, address)) heap.fill(0, address, address + PAGE);
  }
}

function same(value: number): number {
  return value;
}

/** Ruby's bridge to JavaScript would reach the whole process. */
function refusal(namespace: string, name: string): () => never {
  const what = `called ${namespace.startsWith('wasi') ? name : 'JavaScript'}, which the sandbox does not allow`;
  return () => {
    throw new MachineFault(what);
  };
}
