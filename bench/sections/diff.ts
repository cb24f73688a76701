import { diffFleet } from '../fleet-diff.ts';
import { WORKLOADS } from '../fleet-site.ts';
import type { Metered } from '../processes.ts';
import { type Findings, figure, megabytes } from '../report.ts';
import type { Setting } from '../section.ts';
import { FACTS_JSON } from '../zone.ts';

const ROUNDS = 2;

export async function measure({ scratch, nodes }: Setting): Promise<Findings[]> {
  const best = new Map<string, Metered>();
  for (let round = 0; round < ROUNDS; round++) {
    for (const workload of Object.keys(WORKLOADS)) {
      const run = await diffFleet(scratch, workload, nodes);
      if (run.milliseconds < (best.get(workload)?.milliseconds ?? Infinity)) best.set(workload, run);
    }
  }
  const rate = ({ milliseconds }: Metered) => (1000 * nodes) / milliseconds;
  const table = [...best].map(([workload, run]) => ({
    Change: `\`${workload}\``,
    'Nodes a second': figure(rate(run)),
    'CPU a node': `${figure(run.cpuMicroseconds / nodes)} µs`,
    'Peak memory': megabytes(run.peakBytes),
  }));
  const verdicts = [...best].map(([workload, run]) => ({
    what: `\`epp diff\`, \`${workload}\``,
    result: `${figure(rate(run))} nodes a second`,
    must: { text: '4,000', met: rate(run) >= 4000 },
    aim: { text: '20,000', met: rate(run) >= 20_000 },
  }));
  const note = `${figure(nodes)} nodes, with ${figure(FACTS_JSON.length / 1000)} KB of facts each.`;
  return [{ title: '`epp diff`', note, table, verdicts }];
}
