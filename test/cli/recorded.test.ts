import { expect, test } from 'vitest';
import { epp } from '../support/cli.ts';
import { readCases, SITE, wordsOf } from './cases.ts';

// The cases include every example of the puppet-epp manual. To add one, see scripts/record-cli.ts.
const titled = readCases().map((one) => [`${one.args.join(' ')}${one.stdin === undefined ? '' : ' < stdin'}`, one]);

test.each(titled)('epp %s', (_, recorded) => {
  const { status, stdout, stderr } = epp(wordsOf(recorded), { cwd: SITE, input: recorded.stdin });
  expect({ stdout: stdout.replaceAll(SITE, '{site}'), status }, stderr).toEqual({
    stdout: recorded.puppet.stdout,
    status: recorded.failsBecause ? 1 : recorded.puppet.status,
  });
  if (status !== 0) expect(stderr).toMatch(/^error\[(?!internal)/m);
});
