import { CLI } from '../built.ts';
import { bareNode, run, wholeProcess } from '../processes.ts';
import { againstPuppet, duration, type Findings, timesTable } from '../report.ts';
import { requireSameBytes } from '../same-bytes.ts';
import type { Setting } from '../section.ts';
import { race } from '../timing.ts';

export async function measure({ chosen, puppet }: Setting): Promise<Findings[]> {
  const { template, values, facts, output } = chosen.render;
  const words = ['render', template, '--values_file', values, '--facts', facts];
  const ours = [process.execPath, CLI, ...words];
  const first = await run(ours);
  const check = (name: string) => (stdout: string) =>
    requireSameBytes({ 'the plain function': output, "eppic's first run": first.stdout, [name]: stdout });

  const times = await race(7, {
    eppic: wholeProcess(ours, check('eppic')),
    '`node -e 0`': bareNode,
    Puppet: puppet && wholeProcess(['ruby', puppet.command, ...words], check('Puppet')),
  });
  const title = `Cold \`epp render\` (${chosen.name})`;
  const extra = times.eppic - times['`node -e 0`'];
  const verdict = againstPuppet(title, times, 6);
  const result = `${verdict.result}; Node + ${duration(extra)}`;
  const aim = { text: 'Node + 30 ms', met: extra <= 30 };
  return [{ title, table: timesTable(times), verdicts: [{ ...verdict, result, aim }] }];
}
