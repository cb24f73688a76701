import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { DiskFiles } from '../../lib/stores/local/disk-files.ts';
import { folderWith } from '../support/cli.ts';

afterEach(() => vi.useRealTimers());

/** The file has long been as it is, and has been read often. */
function wellKnownFile() {
  const folder = folderWith({ 'in/file': 'old', 'out/file': 'secret' });
  const [files, path] = [new DiskFiles({ confinedTo: [`${folder}/in`] }), `${folder}/in/file`];
  vi.setSystemTime(Date.now() + 60_000);
  files.read(path);
  expect(files.read(path)).toBe(files.read(path));
  return { folder, files, path };
}

test('a file that is kept is read again once it changes', () => {
  const { files, path } = wellKnownFile();
  writeFileSync(path, 'newer');
  expect(String(files.read(path))).toBe('newer');
  rmSync(path);
  expect(files.read(path)).toBeUndefined();
});

test('a file that is kept stays within bounds', () => {
  const { folder, files, path } = wellKnownFile();
  expect(files.within({ confinedTo: [`${folder}/out`] }).read(path)).toBeUndefined();
  rmSync(path);
  symlinkSync(`${folder}/out/file`, path);
  expect(files.read(path)).toBeUndefined();
});

test('a file that has just been written is not kept, since its next change may have the same timestamps', () => {
  const [files, path] = [new DiskFiles(), `${folderWith({ file: 'old' })}/file`];
  vi.setSystemTime(Date.now());
  files.read(path);
  expect(files.read(path)).not.toBe(files.read(path));
});
