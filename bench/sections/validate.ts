import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtLibrary } from '../built.ts';
import { withWarmPuppet } from '../puppet.ts';
import { againstPuppet, type Findings, figure, timesTable } from '../report.ts';
import { requireSameBytes } from '../same-bytes.ts';
import type { Setting } from '../section.ts';
import { race, warmed } from '../timing.ts';

export async function measure({ own, chosen, puppet }: Setting): Promise<Findings[]> {
  const paths = readdirSync(chosen.modulepath, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.epp'))
    .map((path) => join(chosen.modulepath, path));
  const sources = paths.map((path) => readFileSync(path, 'utf8'));
  const epp = (await builtLibrary()).createEpp();
  const verdicts = () => sources.map((source) => (epp.validate({ source }).ok ? 'valid' : 'invalid')).join('\n');

  const times = await withWarmPuppet(puppet, ['validate', ...paths], (warm) => {
    const expected = chosen === own ? sources.map(() => 'valid').join('\n') : undefined;
    requireSameBytes({ 'the generator': expected, Puppet: warm?.output, eppic: verdicts() });
    return race(5, { eppic: warmed(verdicts, 150), Puppet: warm?.sample });
  });
  const title = `Parse and validate (${chosen.name})`;
  const note = `${sources.length} templates, ${figure(Buffer.byteLength(sources.join('')) / 1000)} KB.`;
  return [{ title, note, table: timesTable(times), verdicts: [againstPuppet(title, times, 15, 40)] }];
}
