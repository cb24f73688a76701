import { join } from 'node:path';
import { CHILDREN, run } from '../processes.ts';
import { type Findings, figure, megabytes } from '../report.ts';

const STEPS = 10;
const PER_STEP = 10_000;
/** 40 bytes for each template of a half. The caches are full within the first step. */
const FLAT_BYTES = 2e6;

export async function measure(): Promise<Findings[]> {
  const script = join(CHILDREN, 'inline-templates.ts');
  const { stdout } = await run([process.execPath, '--expose-gc', script, `${STEPS}`, `${PER_STEP}`]);
  const heaps = stdout.trim().split('\n').map(Number);
  // The heap swings by a megabyte or two as tables are rebuilt, so the lowest points of the two halves are compared.
  const [first, last] = [heaps.slice(0, STEPS / 2), heaps.slice(STEPS / 2)].map((half) => Math.min(...half));
  const title = `Heap across ${figure(STEPS * PER_STEP)} inline templates`;
  const table = heaps.map((bytes, step) => ({
    Templates: figure((step + 1) * PER_STEP),
    'Live heap': megabytes(bytes),
  }));
  const must = { text: `Grows under ${megabytes(FLAT_BYTES)}`, met: last - first < FLAT_BYTES };
  return [{ title, table, verdicts: [{ what: title, result: `${megabytes(first)} → ${megabytes(last)}`, must }] }];
}
