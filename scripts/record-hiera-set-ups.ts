// Fills in Puppet's answers for test/environment/hiera/set-ups.json, where each case has Hiera files of its own.
// Usage: npm run record:hiera

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { FACTS, readSetUps, SET_UPS_FILE, type SetUp } from '../test/environment/hiera/set-ups.ts';
import { inConformance } from './corpus.ts';
import type { BatchAnswer } from './puppet.ts';

async function record(setUps: readonly SetUp[], flags: readonly string[]): Promise<void> {
  const root = mkdtempSync(join(tmpdir(), 'eppic-'));
  const [environments, temporary] = [join(root, 'environments'), join(root, 'tmp')];
  mkdirSync(join(environments, 'production'), { recursive: true });
  mkdirSync(temporary);
  writeFileSync(join(root, 'node.json'), JSON.stringify(FACTS));
  const puppet = spawn(
    inConformance('catalogs/reference.rb'),
    ['--environmentpath', environments, '--factsdir', root, ...flags],
    {
      cwd: root,
      env: { ...process.env, TMPDIR: temporary },
      stdio: ['pipe', 'pipe', 'inherit'],
    },
  );
  const lines = createInterface(puppet.stdout)[Symbol.asyncIterator]();
  const compile = async (environment: string, manifest: string): Promise<BatchAnswer> => {
    puppet.stdin.write(`${JSON.stringify({ node: 'node', environment, manifest })}\n`);
    return JSON.parse((await lines.next()).value);
  };
  await compile('production', '');
  // The adapter's one temporary folder is its confdir and codedir, so the global hiera.yaml belongs there.
  const confdir = join(temporary, readdirSync(temporary)[0]);
  symlinkSync(environments, join(confdir, 'environments'));

  for (const [index, { files, answers }] of setUps.entries()) {
    // Puppet keeps an environment's code, so each set-up gets a new one.
    const environment = `set_up_${index}`;
    const pathOf = (name: string): string =>
      join(name === 'hiera.yaml' ? confdir : root, name.replace('production', environment));
    mkdirSync(join(environments, environment));
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(pathOf(name)), { recursive: true });
      writeFileSync(pathOf(name), text);
    }
    for (const expression of Object.keys(answers)) {
      const { ok, diagnostics } = await compile(environment, `notice(String(${expression}, '%p'))`);
      const notices = diagnostics.map(({ message }) => message.replaceAll(environment, 'production'));
      answers[expression] = ok ? notices.join('\n') : null;
    }
    for (const name of Object.keys(files)) rmSync(pathOf(name));
  }
  puppet.stdin.end();
  await once(puppet, 'exit');
  rmSync(root, { recursive: true });
}

const setUps = readSetUps();
await record(
  setUps.filter(({ lenient }) => !lenient),
  [],
);
await record(
  setUps.filter(({ lenient }) => lenient),
  ['--strict', 'warning', '--no-strict_variables'],
);
writeFileSync(SET_UPS_FILE, `${JSON.stringify(setUps, null, 2)}\n`);
