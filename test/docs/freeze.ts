// `npm run freeze` adds this release's samples of the stored formats. It never replaces one.
import { writeFileSync } from 'node:fs';
import manifest from '../../package.json' with { type: 'json' };
import { liveOn } from './history.ts';
import { NOW, PLATFORMS } from './platforms.ts';

// The local queue dates its messages by the real clock.
Date.now = () => NOW;

for (const [name, start] of Object.entries(PLATFORMS)) {
  const platform = await start();
  try {
    const announcements = await liveOn(platform);
    const lines = [...(await platform.dump()), ...announcements.map((announcement) => ({ announcement }))];
    const file = new URL(`frozen/${name}-${manifest.version}.jsonl`, import.meta.url);
    writeFileSync(file, lines.map((line) => `${JSON.stringify(line)}\n`).join(''), { flag: 'wx' });
  } finally {
    await platform.stop();
  }
}
