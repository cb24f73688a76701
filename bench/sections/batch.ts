import { createHash } from 'node:crypto';
import type { BatchAnswer } from '../../scripts/puppet.ts';
import { CLI } from '../built.ts';
import { wholeProcess } from '../processes.ts';
import { againstPuppet, type Findings, figure, timesTable } from '../report.ts';
import type { Setting } from '../section.ts';
import { race } from '../timing.ts';
import type { Case } from '../workloads.ts';

export async function measure({ own, chosen, puppet }: Setting): Promise<Findings[]> {
  const { cases, modulepath, factsdir } = chosen;
  const input = cases.map(({ expect, ...request }) => `${JSON.stringify(request)}\n`).join('');
  const flags = ['--modulepath', modulepath, '--factsdir', factsdir];
  let note = `${figure(cases.length)} requests.`;

  const requireAll = (name: string) => (stdout: string) => {
    const wrong = wronglyAnswered(cases, stdout);
    if (wrong.length > 0) throw new Error(`${name} gave ${wrong.length} wrong answers, the first to ${wrong[0].id}`);
  };
  // Outside cases were recorded with another version of Puppet, and perhaps with Ruby functions that this one lacks.
  const countDepartures = (stdout: string) => {
    const { length } = wronglyAnswered(cases, stdout);
    note = `${figure(cases.length)} requests. eppic gave every recorded answer, and the installed Puppet ${figure(cases.length - length)}.`;
  };
  const checkPuppet = chosen === own ? requireAll('Puppet') : countDepartures;
  const times = await race(2, {
    eppic: wholeProcess([process.execPath, CLI, 'batch', ...flags], requireAll('eppic'), input),
    Puppet: puppet && wholeProcess(['ruby', puppet.reference, ...flags], checkPuppet, input),
  });
  const title = `Modules through \`batch\` (${chosen.name})`;
  return [{ title, note, table: timesTable(times), verdicts: [againstPuppet(title, times, 12, 25)] }];
}

function wronglyAnswered(cases: readonly Case[], stdout: string): Case[] {
  const answers: BatchAnswer[] = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return cases.filter(({ expect }, index) => !(index in answers && agrees(expect, answers[index])));
}

function agrees({ error, sha256, output: expected }: Case['expect'], { ok, output }: BatchAnswer): boolean {
  if (error) return !ok;
  if (typeof output !== 'string') return false;
  return sha256 ? createHash('sha256').update(output).digest('hex') === sha256 : output === expected;
}
