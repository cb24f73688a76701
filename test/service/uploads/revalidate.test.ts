import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { revalidate } from '../../../lib/service/uploads/revalidate.ts';
import { verdictOn } from '../../../lib/service/uploads/verdict.ts';
import { DynamoVerdictStore } from '../../../lib/stores/aws/uploads/dynamo-verdict-store.ts';
import { type DynamoEmulator, startDynamo } from '../../support/emulators.ts';

const path = 'modules/a/templates/a.epp';
const [GOOD, BROKEN, WORSE] = ['fine', '<%= 1 + %>', '<%= ] %>'];

let dynamo: DynamoEmulator;
let environments = 0;
beforeAll(async () => {
  dynamo = await startDynamo();
});
afterAll(() => dynamo.stop());

/** One file, whose handlers can be held between reading it and writing its verdict. */
function scene() {
  const ledger = new DynamoVerdictStore(dynamo.client, dynamo.table);
  const upload = { environment: `env${environments++}`, path };
  const state = { content: undefined, announced: [], topicIsDown: false };
  const announcer = {
    async announce(event) {
      if (state.topicIsDown) throw new Error('The topic is down');
      state.announced.push(event);
    },
  };
  const run = (pause = async () => {}) => {
    const read = async () => {
      await pause();
      const bytes = state.content === undefined ? undefined : Buffer.from(state.content);
      await pause();
      return bytes;
    };
    return revalidate(upload, { files: { read }, ledger, announcer });
  };
  return {
    state,
    run,
    change(content) {
      state.content = content;
      return run();
    },
    /** A handler that stops after its claim and again after its read. `step` takes it to its next stop, or its end. */
    async start() {
      let resume: () => void;
      let stopped: () => void;
      const untilStop = () => new Promise<void>((resolve) => (stopped = resolve));
      const claimed = untilStop();
      const outcome = run(() => {
        stopped();
        return new Promise((resolve) => (resume = resolve));
      });
      await claimed;
      const step = () => {
        const stop = untilStop();
        resume();
        return Promise.race([stop, outcome]);
      };
      return { step };
    },
    async expectCurrent() {
      const { items } = await ledger.list(upload.environment, { limit: 10 });
      expect(items).toEqual(state.content === undefined ? [] : [verdictOn(path, Buffer.from(state.content))]);
    },
  };
}

test.each([
  [BROKEN, GOOD],
  [GOOD, BROKEN],
  [BROKEN, undefined],
  [undefined, GOOD],
])('a slow handler that read %j does not undo the verdict on %j', async (older, newer) => {
  const { state, start, change, expectCurrent } = scene();
  state.content = older;
  const slow = await start();
  await slow.step();
  await change(newer);
  expect(await slow.step()).toBe('superseded');
  await expectCurrent();
  expect(state.announced).toHaveLength(newer === BROKEN ? 1 : 0);
});

test('any interleaving of changes and handlers leaves the verdict on the last content', async () => {
  const change = fc.record({ content: fc.constantFrom(GOOD, BROKEN, WORSE, undefined) });
  const moves = fc.array(fc.oneof(change, fc.nat(), fc.nat()), { minLength: 6, maxLength: 14 });
  await fc.assert(
    fc.asyncProperty(moves, async (script) => {
      const { state, start, expectCurrent } = scene();
      const handlers = [];
      const advance = async (index) => {
        if (await handlers[index].step()) handlers.splice(index, 1);
      };
      for (const move of script) {
        if (typeof move !== 'number') {
          state.content = move.content;
          handlers.push(await start());
        } else if (handlers.length > 0) await advance(move % handlers.length);
      }
      // The oldest finishes last, which is the order that does harm.
      while (handlers.length > 0) await advance(handlers.length - 1);
      await expectCurrent();
    }),
    { seed: 5, numRuns: 40 },
  );
});

test('the old verdict stays readable while a handler works', async () => {
  const { start, change, expectCurrent } = scene();
  await change(BROKEN);
  await start();
  await expectCurrent();
});

test('a failure is announced once, and again only when it changes or comes back', async () => {
  const { state, change } = scene();
  const counts = [];
  for (const content of [BROKEN, BROKEN, WORSE, GOOD, WORSE, undefined, WORSE, WORSE]) {
    await change(content);
    counts.push(state.announced.length);
  }
  expect(counts).toEqual([1, 1, 2, 2, 3, 3, 4, 4]);
});

test('a failure that could not be published is stored, and announced on the next try', async () => {
  const { state, change, run, expectCurrent } = scene();
  state.topicIsDown = true;
  await expect(change(BROKEN)).rejects.toThrow('The topic is down');
  await expectCurrent();
  state.topicIsDown = false;
  await run();
  await run();
  expect(state.announced).toHaveLength(1);
});
