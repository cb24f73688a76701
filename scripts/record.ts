// Fills in the expected answers of test/recorded/*.jsonl by asking Puppet.
// Usage: npm run record -- [--all] FILE...    Only cases without "expect" are asked, unless --all is given.
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { askPuppet, expectationFrom } from './puppet.ts';

const { values: options, positionals: files } = parseArgs({
  allowPositionals: true,
  options: { all: { type: 'boolean' } },
});

for (const file of files) {
  const lines = readFileSync(file, 'utf8').split('\n').filter(Boolean);
  // Lines are spliced as text: a trip through JSON.stringify would turn 2.0 into 2.
  const requests = lines.map((line) => line.replace(/, ?"expect": ?\{.*\}\}$/, '}'));
  const pending = lines.flatMap((line, index) => (options.all || line === requests[index] ? [index] : []));
  const answers = askPuppet(pending.map((index) => requests[index]));
  pending.forEach((index, position) => {
    const expectation = expectationFrom(JSON.parse(requests[index]).action, answers[position]);
    lines[index] = `${requests[index].trimEnd().slice(0, -1)},"expect":${JSON.stringify(expectation)}}`;
  });
  writeFileSync(file, `${lines.join('\n')}\n`);
  console.log(`${file}: recorded ${pending.length} of ${lines.length}`);
}
