import { PROJECT_FILE } from '../lint/config.ts';
import { type Arguments, type Command, misuse } from './flags/command.ts';
import { SITE_FLAGS } from './flags/site-flags.ts';
import { printJson } from './jobs/listing.ts';
import { Baselines } from './lint/baseline.ts';
import { BASELINE_FILE } from './lint/baseline-file.ts';
import { fixAll } from './lint/fix.ts';
import { annotationOf } from './lint/github.ts';
import { lintAll } from './lint/lint-all.ts';
import { countsOf, isTrouble, type Outcome, summaryOf } from './lint/outcome.ts';
import { sarifOf } from './lint/sarif.ts';
import { countInFiles, reportFindings, reportFixed } from './lint/text.ts';
import { log } from './output/diagnostics.ts';
import { counted } from './output/progress.ts';
import { print } from './output/streams.ts';

const FORMATS = ['text', 'json', 'sarif', 'github'];
const JSON_VERSION = 1;
const TROUBLE = 2;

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
    notices: { help: 'List each notice in the text form, rather than a count for each rule' },
    fix: { help: 'Repair the findings that have one safe repair' },
    baseline: { value: 'FILE', help: `Hide the findings that it holds (default: the nearest ${BASELINE_FILE})` },
    'no-baseline': { help: 'Hide no findings' },
    'write-baseline': { help: "Record today's findings in the baseline" },
    'allow-empty': { help: 'Exit 0, not 2, when there is nothing to lint' },
    ...CODE_FLAGS,
  },
  examples: [
    'epp lint',
    'epp lint modules/ntp --fail-on warning',
    'epp lint --fix',
    'epp lint --write-baseline',
    'epp lint ntp/ntp.conf.epp --modulepath modules',
    'epp lint environments/production --render-as sarif > lint.sarif',
  ],
  troubleStatus: TROUBLE,

  run(args) {
    const format = formatOf(args);
    const outcome = outcomeOf(args);
    show(format, outcome, args.switch('notices') ?? false);
    if (outcome.findings.some(isTrouble)) return TROUBLE;
    const { errors, warnings } = countsOf(outcome);
    return errors > 0 || (warnings > 0 && args.text('fail-on') === 'warning') ? 1 : 0;
  },
};

function formatOf(args: Arguments): string {
  const [format = 'text', other = format] = ['render-as', 'format'].flatMap((flag) => args.text(flag) ?? []);
  return format === other ? format : misuse(`--render-as says ${format}, but --format says ${other}`, 'Give only one.');
}

function outcomeOf(args: Arguments): Outcome {
  const writes = args.switch('write-baseline');
  if (args.switch('no-baseline') && (writes || args.text('baseline') !== undefined)) {
    misuse(`--no-baseline can't go with ${writes ? '--write-baseline' : '--baseline'}`, 'Give only one.');
  }
  if (writes && args.switch('fix')) misuse("--fix can't go with --write-baseline", 'Fix first, then record the rest.');
  const baselines = args.switch('no-baseline') ? undefined : new Baselines(args);
  const lint = (): Outcome => {
    const outcome = lintAll(args);
    if (!baselines) return outcome;
    if (writes) for (const file of baselines.write(outcome)) log('notice', `Wrote the baseline ${file}`);
    return baselines.apply(outcome);
  };
  return args.switch('fix') ? fixAll(lint) : lint();
}

function show(format: string, outcome: Outcome, listsNotices: boolean): void {
  const { templates, manifests, ignored, findings, baseline, fixed } = outcome;
  if (fixed) reportFixed(fixed);
  if (format === 'sarif') printJson(sarifOf(findings));
  else if (format === 'json') {
    const diagnostics = findings.map(({ repair: _repair, sourceText: _sourceText, ...diagnostic }) => diagnostic);
    const counts = { ...countsOf(outcome), baseline, fixed: fixed?.length };
    printJson({ version: JSON_VERSION, templates, manifests, ignored, ...counts, diagnostics });
  } else {
    if (format === 'github') print(findings.map(annotationOf).join(''));
    else reportFindings(findings, listsNotices);
    print(summaryOf(outcome) + remarksOn(outcome));
  }
}

/** The lines that follow the summary. */
function remarksOn({ findings, baseline, fixed }: Outcome): string {
  const lines: string[] = [];
  if (baseline) {
    const advice = baseline.gone > 0 ? ' (--write-baseline drops them)' : '';
    lines.push(`Baseline: ${counted(baseline.hidden, 'finding')} hidden, ${baseline.gone} gone${advice}`);
  }
  const repairable = findings.filter(({ repair }) => repair);
  if (fixed) lines.push(`Fixed ${countInFiles(fixed)}`);
  else if (repairable.length > 0) lines.push(`--fix can repair ${countInFiles(repairable)}`);
  return lines.map((line) => `${line}\n`).join('');
}
