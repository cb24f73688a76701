import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import type { PuppetDb } from '../../catalog/puppetdb.ts';
import { readJson } from '../../formats/json/read.ts';
import { writeJson } from '../../formats/json/write.ts';
import { fail } from '../../syntax/diagnostic.ts';
import type { List } from '../../values/value.ts';
import { workerUrl } from '../local/worker-url.ts';
import type { Reply } from './ask.ts';
import { PUPPETDB_SECONDS, type PuppetDbConnection } from './connection.ts';
import { PuppetDbFailure } from './failure.ts';
import type { AskerData } from './puppetdb-worker.ts';

/** In characters of JSON. The asking thread keeps every answer's text, so this only spares reading it again. */
const PARSED_SIZE = 16_000_000;
/** The asking thread has its own time limit, but may be queued behind those of other threads. */
const PATIENCE = 10;

export interface OpenPuppetDb extends PuppetDb {
  /** Ends the thread that asks. */
  close(): void;
}

/** For an engine, in any thread. It starts nothing before the first query, and never keeps the process alive. */
export function openPuppetDb(connection: PuppetDbConnection): OpenPuppetDb {
  const parsed = new LRUCache<string, List>({ maxSize: PARSED_SIZE });
  let asker: AskerData | undefined;
  return {
    query(query) {
      const text = writeJson(query);
      const known = parsed.get(text);
      if (known) return known;
      asker ??= startAsker(connection);
      const reply = waitFor(asker, text);
      if ('failure' in reply) throw new PuppetDbFailure(reply.failure, reply.hint);
      if ('refused' in reply) fail('bad-query', `PuppetDB refused the query: ${reply.refused}`);
      const rows = readJson(reply.rows, "PuppetDB's answer") as List;
      parsed.set(text, rows, { size: text.length + reply.rows.length });
      return rows;
    },
    close() {
      asker?.port.close();
      asker = undefined;
    },
  };
}

function startAsker(connection: PuppetDbConnection): AskerData {
  const { port1, port2 } = new MessageChannel();
  const replies = new Int32Array(new SharedArrayBuffer(4));
  const workerData: AskerData = { connection, port: port2, replies };
  new Worker(workerUrl('stores/puppetdb/puppetdb-worker.ts'), { workerData, transferList: [port2] }).unref();
  return { connection, port: port1, replies };
}

function waitFor({ connection, port, replies }: AskerData, query: string): Reply {
  const { url, seconds = PUPPETDB_SECONDS } = connection;
  port.postMessage(query);
  for (;;) {
    const count = Atomics.load(replies, 0);
    const message: [string, Reply] | undefined = receiveMessageOnPort(port)?.message;
    // A compile that ran out of time may have left the reply to another query.
    if (message?.[0] === query) return message[1];
    if (!message && Atomics.wait(replies, 0, count, PATIENCE * seconds * 1000) === 'timed-out') {
      return { failure: `PuppetDB at ${url} gave no answer` };
    }
  }
}
