// `epp diff TEMPLATE...`
import type { DiffPlan } from '../../stores/local/diff-work.ts';
import { FactsFolder } from '../../stores/local/facts-folder.ts';
import { LocalDiff } from '../../stores/local/local-diff.ts';
import { type Arguments, misuse } from '../flags/command.ts';
import { serverDataFilesOf } from '../flags/trusted-flags.ts';
import type { Subject } from '../fleet/html/summary.ts';
import { sideOf } from '../fleet/sides.ts';
import { templatesOf } from '../fleet/template-paths.ts';
import { warnOfDoubt } from '../input/data-warnings.ts';
import { log, report } from '../output/diagnostics.ts';
import { counted, withProgress } from '../output/progress.ts';
import { readInput } from '../output/streams.ts';
import { interruptible } from '../process/interrupt.ts';
import { acceptedCodes, conclude, TROUBLE, threadsOf } from './outcome.ts';

export async function diffTemplates(args: Arguments): Promise<number> {
  const threads = threadsOf(args);
  const diff = new LocalDiff(await planOf(args), { onDoubt: warnOfDoubt, block: interruptible });
  const factsdir = args.text('factsdir') ?? misuse('There are no nodes', 'Say where their facts are with --factsdir.');
  const faults = await interruptible(() => diff.check());
  report(faults);
  if (faults.length > 0) return TROUBLE;
  const nodes = new FactsFolder(factsdir).files();
  if (nodes.length === 0) misuse(`There are no nodes in ${factsdir}`, 'Each is a file: <node>.json or <node>.yaml.');
  const found = await withProgress('Comparing', nodes.length, ({ set }) => diff.run(nodes, set, threads));
  if (found.report.nodes === 0) log('warning', `--where matches none of ${counted(nodes.length, 'node')}`);
  return conclude(args, subjectOf(args), found.report, () => ({
    fleet: nodes.map(({ node }) => node),
    unchangedNodes: found.unchangedNodes(),
  }));
}

/** Values are left out, since they may be secrets. */
function subjectOf(args: Arguments): Subject {
  return {
    kind: 'Fleet diff',
    title: args.positionals.join(', '),
    details: {
      From: args.text('from'),
      'From environment': args.text('from-environment'),
      To: args.text('to'),
      'To environment': args.text('to-environment'),
      Facts: args.text('factsdir'),
      Classes: args.all('class').join(', '),
      'Values file': args.text('values_file'),
      Where: args.text('where'),
      'Accepted warnings': acceptedCodes(args).join(', '),
    },
  };
}

async function planOf(args: Arguments): Promise<DiffPlan> {
  const [path, text] = [args.text('values_file'), args.text('values')];
  const [from, to] = [sideOf(args, 'from'), sideOf(args, 'to')];
  return {
    from,
    to,
    templates: templatesOf(args.positionals, from, to),
    values: [
      ...(path === undefined ? [] : [{ name: path, bytes: await readInput(path) }]),
      ...(text === undefined ? [] : [{ name: '--values', text }]),
    ],
    classes: args.all('class'),
    where: args.text('where'),
    serverData: await serverDataFilesOf(args),
    acceptWarnings: acceptedCodes(args),
  };
}
