/** The share of the heap that live values may fill, whatever the limit. The rest is for the allocation in progress. */
const USABLE_HEAP = 0.6;
/** Growth that is worth another collection, so that a render just under its limit doesn't collect at every look. */
const SLACK = 32 * 2 ** 20;

let collect: (() => void) | undefined;

/** V8 offers its collector only to contexts that are made while a flag is set. */
function collectGarbage(): void {
  if (!collect) {
    const { setFlagsFromString } = process.getBuiltinModule('node:v8');
    setFlagsFromString('--expose-gc');
    collect = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
    if (!globalThis.gc) setFlagsFromString('--no-expose-gc');
  }
  collect();
}

/** Watches the heap during one request. Adding up allocations instead would count garbage and shared parts. */
export class MemoryGauge {
  #lowest = Number.POSITIVE_INFINITY;
  #collectAbove = 0;

  /** Whether live memory has grown by more than `limit` bytes since the first look, or nearly fills the heap. */
  exceeds(limit: number): boolean {
    if (this.#excess(limit, this.#collectAbove) <= 0) return false;
    collectGarbage();
    if (this.#excess(limit, 0) > 0) return true;
    this.#collectAbove = process.getBuiltinModule('node:v8').getHeapStatistics().used_heap_size + SLACK;
    return false;
  }

  #excess(limit: number, tolerated: number): number {
    const {
      used_heap_size: heap,
      external_memory: buffers,
      heap_size_limit: size,
    } = process.getBuiltinModule('node:v8').getHeapStatistics();
    const used = heap + buffers;
    this.#lowest = Math.min(this.#lowest, used);
    return used < tolerated ? 0 : Math.max(used - this.#lowest - limit, heap - USABLE_HEAP * size);
  }
}
