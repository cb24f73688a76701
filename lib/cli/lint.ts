import { PROJECT_FILE } from '../lint/config.ts';
import { type Arguments, type Command, misuse } from './flags/command.ts';
import { SITE_FLAGS } from './flags/site-flags.ts';
import { printJson } from './jobs/listing.ts';
import { annotationOf } from './lint/github.ts';
import { lintAll } from './lint/lint-all.ts';
import { countsOf, type Outcome, summaryOf } from './lint/outcome.ts';
import { sarifOf } from './lint/sarif.ts';
import { report } from './output/diagnostics.ts';
import { print } from './output/streams.ts';

const FORMATS = ['text', 'json', 'sarif', 'github'];
const JSON_VERSION = 1;
const TROUBLE = 2;
/** These say that a template was not checked, rather than what is wrong with it. */
const TROUBLE_CODES = ['unreadable', 'internal'];

const { factsdir: _factsdir, hiera_config: _hieraConfig, 'eyaml-key': _eyamlKey, ...CODE_FLAGS } = SITE_FLAGS;

export const command: Command = {
  usage: '[FLAGS] [PATH | TEMPLATE]...',
  description:
    'Finds the mistakes that validate lets through, in files, modules or environments (default: the current folder).\n' +
    `The modules around each file are found from where it lies, and the nearest ${PROJECT_FILE} applies.\n` +
    'It exits 0 when all is well, 1 on findings, and 2 on trouble.',
  flags: {
    'render-as': { value: 'FORMAT', choices: FORMATS, help: 'The form of the result (default text)' },
    format: { value: 'FORMAT', choices: FORMATS, help: 'The same as --render-as' },
    'fail-on': { value: 'LEVEL', choices: ['warning', 'error'], help: 'The least that exits 1 (default error)' },
    disable: { value: 'CODE', help: 'Switch a rule off; repeatable, or separated by commas' },
    ...CODE_FLAGS,
  },
  examples: [
    'epp lint',
    'epp lint modules/ntp --fail-on warning',
    'epp lint ntp/ntp.conf.epp --modulepath modules',
    'epp lint environments/production --render-as sarif > lint.sarif',
  ],
  troubleStatus: TROUBLE,

  run(args) {
    const format = formatOf(args);
    const outcome = lintAll(args);
    show(format, outcome);
    if (outcome.findings.some(({ code }) => TROUBLE_CODES.includes(code))) return TROUBLE;
    const { errors, warnings } = countsOf(outcome);
    return errors > 0 || (warnings > 0 && args.text('fail-on') === 'warning') ? 1 : 0;
  },
};

function formatOf(args: Arguments): string {
  const [format = 'text', other = format] = ['render-as', 'format'].flatMap((flag) => args.text(flag) ?? []);
  return format === other ? format : misuse(`--render-as says ${format}, but --format says ${other}`, 'Give only one.');
}

function show(format: string, outcome: Outcome): void {
  const { templates, ignored, findings } = outcome;
  if (format === 'sarif') printJson(sarifOf(findings));
  else if (format === 'json') {
    printJson({ version: JSON_VERSION, templates, ignored, ...countsOf(outcome), diagnostics: findings });
  } else {
    if (format === 'github') print(findings.map(annotationOf).join(''));
    else report(findings);
    print(summaryOf(outcome));
  }
}
