// A process of `epp serve` that answers one request at a time, with the same app as the server.
import type { Hono } from 'hono';
import { createApp } from '../../service/app.ts';
import { LocalFactsStore } from '../../stores/local/local-facts-store.ts';
import { budget } from '../../values/budget.ts';
import { limitsWith } from '../../values/limits.ts';
import { addWorkerRoutes } from '../playground/worker-routes.ts';
import type { Answerer, Server } from './delegation.ts';
import { diagnoseFault, localService } from './local-service.ts';
import { joinPool } from './worker-pool.ts';

const answerer: Answerer = {
  async answer({ url, changes, ...request }) {
    const response = await (await appAfter)(changes).fetch(new Request(url, request));
    const body = response.body ? await response.arrayBuffer() : undefined;
    return { status: response.status, headers: [...response.headers], body };
  },
};
const calls = joinPool({ answerer });
const server = calls.remote<Server>('server');
const appAfter = setUp();

/** Gives the app for a count of changes to nodes. Another worker may have made one, so no facts are kept across it. */
async function setUp(): Promise<(changes: number) => Hono> {
  const folders = await server.folders();
  // Facts and values are read before any engine runs.
  budget.adopt(limitsWith(folders.site.limits));
  const service = {
    ...localService(folders, {
      records: calls.remote('records'),
      data: calls.remote('data'),
      outputs: calls.remote('outputs'),
      queue: calls.remote('queue'),
    }),
    onFault: (error: Error) => void server.report(diagnoseFault(error)),
  };
  const app = createApp(service);
  addWorkerRoutes(app, folders, service);
  let seen = 0;
  return (changes) => {
    if (changes !== seen) service.facts = new LocalFactsStore(folders.factsdir, folders.statedir);
    seen = changes;
    return app;
  };
}
