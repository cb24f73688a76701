// Times the built `epp diff`, start-up included, on generated fleets: node bench/fleet.ts [NODES...]
import { spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, loadavg, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { FleetReport } from '../lib/service/fleet/report.ts';
import { factsOf, WORKLOADS, writeCode } from './fleet-site.ts';

const CLI = resolve(process.env.EPP_CLI ?? 'dist/cli.js');
/** Loaded ahead of the command. The figures are the whole process's, with all its threads. */
const METER = `import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`;

function measure(folder: string, workload: string, nodes: number): Record<string, string | number> {
  const path = join(folder, 'report.json');
  const output = openSync(path, 'w');
  const flags = '--class app --from old --to new --factsdir facts --render-as json'.split(' ');
  const words = ['--import', `data:text/javascript,${encodeURIComponent(METER)}`, CLI, 'diff', `app/${workload}.epp`];
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [...words, ...flags], {
    cwd: folder,
    stdio: ['ignore', output, 'pipe'],
    encoding: 'utf8',
  });
  const seconds = (performance.now() - started) / 1000;
  closeSync(output);
  if (status !== 1) throw new Error(`epp diff exited with ${status}: ${stderr}`);
  const { changed, groups }: FleetReport = JSON.parse(readFileSync(path, 'utf8'));
  if (changed !== nodes || groups.length !== WORKLOADS[workload][2](nodes)) {
    throw new Error(`${workload}: ${changed} of ${nodes} nodes changed, in ${groups.length} groups`);
  }
  const { maxRSS, userCPUTime, systemCPUTime }: NodeJS.ResourceUsage = JSON.parse(stderr);
  return {
    workload,
    nodes,
    seconds: Number(seconds.toFixed(2)),
    'nodes/s': Math.round(nodes / seconds),
    'CPU µs/node': Math.round((userCPUTime + systemCPUTime) / nodes),
    'peak MB': Math.round(maxRSS / 1024),
    load: Number(loadavg()[0].toFixed(1)),
  };
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000];
const folder = mkdtempSync(join(tmpdir(), 'eppic-fleet-'));
try {
  console.log(`${availableParallelism()} cores, ${factsOf(0).json.length} bytes of facts a node`);
  writeCode(folder);
  mkdirSync(join(folder, 'facts'));
  let written = 0;
  for (const size of sizes.sort((a, b) => a - b)) {
    for (; written < size; written++) {
      const { node, json } = factsOf(written);
      writeFileSync(join(folder, 'facts', `${node}.json`), json);
    }
    console.table(Object.keys(WORKLOADS).map((workload) => measure(folder, workload, size)));
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
