import { diagnose } from '../engine/failure.ts';
import { createApp } from '../service/app.ts';
import { listenOnLoopback } from '../service/loopback.ts';
import { LocalCodeStore } from '../stores/local/local-code-store.ts';
import { LocalFactsStore } from '../stores/local/local-facts-store.ts';
import { LocalVerdictStore } from '../stores/local/local-verdict-store.ts';
import { type Command, misuse } from './command.ts';
import { report } from './report.ts';
import { SITE_FLAGS, siteOf } from './site-flags.ts';
import { print } from './streams.ts';

const DEFAULT_PORT = 8080;
const LAST_PORT = 65535;

export const command: Command = {
  usage: '[FLAGS]',
  description: 'Serves the HTTP API from local folders, to this machine only. Edits show in the next request.',
  flags: {
    port: { value: 'N', help: `The port to listen on (default ${DEFAULT_PORT}); 0 picks a free one` },
    ...SITE_FLAGS,
  },
  examples: ['epp serve --port 8080 --modulepath modules --factsdir facts'],

  async run(args) {
    if (args.positionals.length > 0) misuse(`serve takes only flags, not '${args.positionals[0]}'`);
    const port = args.wholeNumber('port') ?? DEFAULT_PORT;
    if (port > LAST_PORT) misuse(`--port takes a number up to ${LAST_PORT}, not ${port}`);
    const site = siteOf(args);
    const app = createApp({
      code: new LocalCodeStore(site),
      facts: new LocalFactsStore(args.text('factsdir')),
      verdicts: new LocalVerdictStore(site),
      defaultEnvironment: site.environment,
      onFault: (error) => report([diagnose(error)]),
    });
    const listener = await listenOnLoopback(app, port);
    const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    print(`Listening on ${listener.url}\n`);
    await stopped;
    await listener.close();
    return 0;
  },
};
