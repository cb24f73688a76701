// Why an older run never overwrites a newer one's output.
//
// A condition on each write is not enough. A newer run that finds an output unchanged writes nothing, so it leaves no
// mark for an older run's write to fail on. So a job's real runs take turns, oldest first, in the job's lane.
//
// That leaves a worker that outlives its run, such as one with a repeated message. Before it touches an output, a
// worker stores a lease, and then checks that its run is open. The next run sees that this run is closed, and then
// waits until there are no leases. Reads are consistent, so either the worker sees the run closed, or the next run
// sees the lease. A worker that dies leaves its lease to lapse. It starts no write after WRITING_MS, when Lambda
// would have stopped it anyway, and the lease lasts a minute more for requests under way and for clocks that differ.
import { randomUUID } from 'node:crypto';
import { StoreUnavailable } from '../stores.ts';
import { everyItem } from './batches.ts';
import { decode, encode } from './documents.ts';
import { laneKey, writersOf } from './keys.ts';
import { MINUTE, RETENTION_MS, type RunState, readRun, type StateStores, timeOf } from './state.ts';

const WRITING_MS = 5 * MINUTE;
const LEASE_MS = WRITING_MS + MINUTE;

interface Lane {
  /** The last run that was let in. */
  readonly holder?: string;
  /** When the newest run that has asked was started. */
  readonly newest: number;
}

/** A run that has to wait is superseded once a newer one has asked, so at most one is ever waiting for long. */
export async function enterLane(stores: StateStores, run: RunState): Promise<'entered' | 'waiting' | 'superseded'> {
  const key = laneKey(run.job);
  for (;;) {
    const record = await stores.records.get(key);
    const lane = record ? decode<Lane>(record.body, `The lane of job '${run.job}'`) : { newest: 0 };
    if (lane.holder === run.id) return 'entered';
    if (lane.newest > run.startedAt) return 'superseded';
    const isFree = await isVacant(stores, run.job, lane);
    const next: Lane = { holder: isFree ? run.id : lane.holder, newest: run.startedAt };
    const write = { ifVersion: record?.version ?? null, expiresAt: timeOf(stores) + RETENTION_MS };
    if ((await stores.records.put(key, encode(next), write)) !== undefined) return isFree ? 'entered' : 'waiting';
  }
}

async function isVacant(stores: StateStores, job: string, { holder }: Lane): Promise<boolean> {
  const run = holder === undefined ? undefined : await readRun(stores, holder);
  if (run && !run.outcome) return false;
  for await (const { body } of everyItem((page) => stores.records.list(writersOf(job), page))) {
    if (decode<{ until: number }>(body, `A lease of job '${job}'`).until > timeOf(stores)) return false;
  }
  return true;
}

/**
 * Calls `write` unless the run is closed. It must call `checkLease` just before each change. If it fails, the lease
 * is left to lapse, since a request that timed out may still take effect.
 */
export async function withLease(
  stores: StateStores,
  run: RunState,
  write: (checkLease: () => void) => Promise<void>,
): Promise<void> {
  const key = { partition: writersOf(run.job), name: randomUUID() };
  const takenAt = timeOf(stores);
  const until = takenAt + LEASE_MS;
  await stores.records.put(key, encode({ run: run.id, until }), { expiresAt: until });
  const current = await readRun(stores, run.id);
  if (current && !current.outcome) {
    await write(() => {
      if (timeOf(stores) - takenAt >= WRITING_MS) throw new StoreUnavailable(`Run ${run.id} took too long to write`);
    });
  }
  await stores.records.delete(key);
}
