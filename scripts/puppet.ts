// Asks the installed Puppet, through the conformance corpus's batch adapter.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Diagnostic } from '../lib/syntax/diagnostic.ts';
import { inConformance } from './corpus.ts';

const fromRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const FIXTURE_MODULES: string = fromRoot('test/fixtures/modules');
export const FIXTURE_FACTS: string = fromRoot('test/fixtures/facts');

export interface BatchAnswer {
  ok: boolean;
  output?: string | null;
  diagnostics: Diagnostic[];
}

export interface Expectation {
  output?: string;
  notices?: string[];
  error?: string;
  line?: number;
}

/** Each request is a line of the batch protocol; `action` defaults to `render`. PUPPET_MODULES adds modules. */
export function askPuppet(
  requests: readonly string[],
  modulepath: string = [process.env.PUPPET_MODULES, FIXTURE_MODULES].filter(Boolean).join(':'),
  factsdir: string = FIXTURE_FACTS,
): BatchAnswer[] {
  const output = execFileSync(inConformance('reference.rb'), ['--modulepath', modulepath, '--factsdir', factsdir], {
    input: requests.map((request) => `{"action":"render",${request.slice(1)}\n`).join(''),
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  return output
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** The part of an answer that must agree with Puppet's. The wording of errors is no part of it. */
export function expectationFrom(action: string | undefined, answer: BatchAnswer): Expectation {
  const error = answer.diagnostics.find(({ severity, code }) => severity === 'error' && code !== 'log');
  if (!answer.ok) {
    const named = ['unknown-function', 'unknown-variable', 'internal', 'unsupported'];
    const code = error && named.includes(error.code) ? error.code : 'other';
    return action === 'validate' && error?.line ? { error: code, line: error.line } : { error: code };
  }
  const notices = answer.diagnostics.filter(({ code, severity }) => code === 'log' && severity === 'notice');
  return {
    ...(typeof answer.output === 'string' && { output: answer.output }),
    ...(notices.length > 0 && { notices: notices.map(({ message }) => message) }),
  };
}
