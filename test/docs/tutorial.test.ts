import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/cli.ts';
import { isShownAs, runInOneShell, stepsOf } from './transcript.ts';
import { layOutOwnSite } from './tutorial-site.ts';

const TUTORIAL = stepsOf('docs/tutorial.md');

/** The environment of a reader who has installed eppic in ~/eppic, and has a control repository in ~/control. */
function newReader() {
  const home = folderWith({ '.gitconfig': '[user]\nname = Reader\nemail = reader@example.com\n' });
  const env = {
    HOME: home,
    PATH: [join(home, 'bin'), dirname(process.execPath), process.env.PATH].join(delimiter),
    XDG_CACHE_HOME: join(home, 'cache'),
    GIT_CONFIG_NOSYSTEM: '1',
    // The Puppetfile's only module is a local repository, and nothing else may be fetched.
    GIT_ALLOW_PROTOCOL: 'file',
  };
  // Builds the command only if it is older than its sources.
  execFileSync('npm', ['run', '--silent', 'prepare'], { cwd: ROOT });
  mkdirSync(join(home, 'bin'));
  symlinkSync(join(ROOT, 'dist/cli.js'), join(home, 'bin/epp'));
  cpSync(join(ROOT, 'examples'), join(home, 'eppic/examples'), { recursive: true });
  layOutOwnSite(home, env);
  return env;
}

test("the tutorial's commands print what it shows, and exit as it says", () => {
  const env = newReader();
  const commands = TUTORIAL.map(({ command }) => command);
  const ran = runInOneShell(commands, { cwd: env.HOME, env }).map((step, index) => {
    const shown = TUTORIAL[index].output;
    return isShownAs(step.output, shown) ? { ...step, output: shown } : step;
  });
  expect(ran).toEqual(TUTORIAL);
  expect(ran).toHaveLength(29);
  expect(commands.filter((command) => command.startsWith('epp '))).toHaveLength(7);
});

test("the README's examples are steps of the tutorial", () => {
  const steps = stepsOf('README.md');
  expect(steps).toHaveLength(3);
  for (const { command, output } of steps)
    expect(TUTORIAL).toContainEqual(expect.objectContaining({ command, output }));
});

test.each([
  ['a\nb\n', 'a\nb\n', true],
  ['a\nb\nc\nd\n', 'a\n…\nd\n', true],
  ['a\nb\n', 'a\n', false],
  ['a\nb\n', 'b\n', false],
  ['a\nd\n', 'a\n…\nd\n', false],
  ['a\nb\ncd\n', 'a\n…\nd\n', false],
  ['ab\n', 'a.\n', false],
  ['a\n', '', false],
])('whether the output %j is shown by %j', (output, shown, expected) => {
  expect(isShownAs(output, shown)).toBe(expected);
});
