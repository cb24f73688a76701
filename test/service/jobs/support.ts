import { join } from 'node:path';
import { createApp } from '../../../lib/service/app.ts';
import { handleMessage } from '../../../lib/service/runs/worker.ts';
import { FolderObjects } from '../../../lib/stores/local/folder-objects.ts';
import { FolderRecords } from '../../../lib/stores/local/folder-records.ts';
import { LocalFactsStore } from '../../../lib/stores/local/local-facts-store.ts';
import { LocalSnapshots } from '../../../lib/stores/local/local-snapshots.ts';
import { folderWith } from '../../support/cli.ts';

export const JOB = { files: { motd: 'm/t.epp' } };

/** The service on folders, with the nodes a and b. Queued work waits for `work()`. */
export function fleetService() {
  const folder = folderWith({
    'environments/production/modules/m/templates/t.epp': "<%= $facts['text'] %>\r\n",
    'environments/staging/modules/m/templates/t.epp': "<%= $facts['text'] %>\r\nnew\n",
    'environments/flawed/modules/m/templates/t.epp': "<%= if $facts['text'] == 'b' { fail('no b') } %>",
    'environments/broken/modules/m/templates/t.epp': '<%= 1 + %>',
    'facts/a.json': '{"text": "\\ufeffé"}',
    'facts/b.json': '{"text": "b"}',
  });
  const waiting = [];
  const data = new FolderObjects(join(folder, 'data'));
  const fleet = {
    records: new FolderRecords(join(folder, 'records')),
    data,
    outputs: new FolderObjects(join(folder, 'outputs')),
    queue: { send: async (messages) => void waiting.push(...messages) },
    snapshots: new LocalSnapshots({ environmentpath: [join(folder, 'environments')] }, data),
    facts: new LocalFactsStore(join(folder, 'facts')),
    announcer: { announce: async () => {} },
  };
  async function work() {
    while (waiting.length > 0) await handleMessage(waiting.shift(), fleet);
  }
  return { app: createApp({ fleet, onFault: () => {} }), fleet, work };
}
