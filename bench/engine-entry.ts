import { readFileSync } from 'node:fs';
import { Engine } from '../lib/engine/engine.ts';
import type { Answer } from '../lib/engine/request.ts';
import { readDocument } from '../lib/formats/document.ts';
import { DiskFiles } from '../lib/stores/local/disk-files.ts';
import type { Hash } from '../lib/values/hash.ts';
import type { Workloads } from './workloads.ts';

/** Reads the files once, and gives the function that renders them under the default budget. */
export function loadRender({ template, values, facts }: Workloads['render']): () => Answer {
  const read = (path: string) => readDocument(readFileSync(path), path) as Hash;
  const engine = new Engine({ files: new DiskFiles(), modulepath: [], unconfined: true });
  const request = { template, values: [read(values)], facts: read(facts) };
  return () => engine.render(request);
}
