import { existsSync } from 'node:fs';
import type { Announcer } from '../service/announcements.ts';
import { createApp } from '../service/app.ts';
import { listenOnLoopback } from '../service/loopback.ts';
import { namedPath } from '../stores/local/named-path.ts';
import { LocalFleet } from '../stores/local/runs/local-fleet.ts';
import { type Command, misuse } from './flags/command.ts';
import { SITE_FLAGS, siteOf } from './flags/site-flags.ts';
import { log, report } from './output/diagnostics.ts';
import { print, printError } from './output/streams.ts';
import { addPlayground } from './playground/routes.ts';
import { Delegation } from './serve/delegation.ts';
import { diagnoseFault, localService } from './serve/local-service.ts';

const DEFAULT_PORT = 8080;
const DEFAULT_STATEDIR = '.epp-state';
const LAST_PORT = 65535;

export const command: Command = {
  usage: '[FLAGS]',
  description: 'Serves the HTTP API and a playground from local folders, to this machine only. Edits show at once.',
  flags: {
    port: { value: 'N', help: `The port to listen on (default ${DEFAULT_PORT}); 0 picks a free one` },
    statedir: { value: 'DIR', help: `Where jobs, runs and outputs are kept (default ${DEFAULT_STATEDIR})` },
    ...SITE_FLAGS,
  },
  examples: ['epp serve --port 8080 --modulepath modules --factsdir facts'],
  afterInterrupt: false,

  async run(args) {
    if (args.positionals.length > 0) misuse(`serve takes only flags, not '${args.positionals[0]}'`);
    const port = args.wholeNumber('port') ?? DEFAULT_PORT;
    if (port > LAST_PORT) misuse(`--port takes a number up to ${LAST_PORT}, not ${port}`);
    const site = siteOf(args);
    const named = args.text('factsdir');
    // Once, so that threads that start later agree.
    const factsdir = named && namedPath(named);
    const statedir = namedPath(args.text('statedir') ?? DEFAULT_STATEDIR);
    if (statedir === '') misuse('--statedir takes a folder');
    if (factsdir && !existsSync(factsdir)) log('warning', `There is no folder ${factsdir}, so no node is known`);
    const announcer: Announcer = { announce: async ({ summary }) => log('notice', summary) };
    const folders = { site, factsdir, statedir };
    const fleet = new LocalFleet(folders, { announcer, onFault: reportFault });
    const workers = new Delegation(folders, fleet.stores);
    const app = createApp({
      ...localService(folders, fleet.stores),
      onFault: reportFault,
      delegate: (route, request) => workers.answer(route, request),
    });
    addPlayground(app, site, (request) => workers.pass(request));
    const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    try {
      await fleet.start();
      workers.start();
      const listener = await listenOnLoopback(app, port);
      try {
        print(`Listening on ${listener.url}\n`);
        if ((await stopped) === 'SIGINT') printError('Stopping.\n');
      } finally {
        await listener.close();
      }
    } finally {
      await workers.stop();
      await fleet.stop();
    }
    return 0;
  },
};

function reportFault(error: unknown): void {
  report(diagnoseFault(error));
}
