// `epp diff` with no template.
import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { IgnoreRule } from '../../fleet/site/ignore-rules.ts';
import { isAnyEdited, resolveSides, type SideSource, type Sides } from '../../stores/sides/side.ts';
import { usualMemoryFolder } from '../../stores/site/memory-file.ts';
import { diffSite, type SiteDiffPlan } from '../../stores/site/site-diff.ts';
import { SiteThreads, threadsFor } from '../../stores/site/site-threads.ts';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import { DEFAULTS_FILE, repositoryAround } from '../defaults/repository.ts';
import { USUAL_FACTS, withDefaults } from '../defaults/with-defaults.ts';
import { classifierOf } from '../flags/classifier-flags.ts';
import { type Arguments, misuse } from '../flags/command.ts';
import { mapsOf } from '../flags/map-flag.ts';
import { moduleOptionsOf } from '../flags/module-flags.ts';
import { puppetDbOf } from '../flags/puppetdb-flags.ts';
import { unlocatedSiteOf } from '../flags/site-flags.ts';
import { serverDataFilesOf } from '../flags/trusted-flags.ts';
import { NodeGaps } from '../fleet/html/node-gaps.ts';
import type { Subject } from '../fleet/html/summary.ts';
import { htmlPathOf } from '../fleet/html-flag.ts';
import { counted, withProgress } from '../output/progress.ts';
import { nodesOf } from './nodes.ts';
import { acceptedCodes, conclude, threadsOf } from './outcome.ts';

const EDITED_DEFAULTS = 'edited-defaults';

export async function diffWholeNodes(given: Arguments): Promise<number> {
  const pool = new SiteThreads({ isForOneDiff: !given.switch('watch') });
  try {
    if (!given.switch('watch')) return await diffOnce(given, pool);
    const { watchAndDiff } = await import('./watch.ts');
    return await watchAndDiff(given, (onCode) => diffOnce(given, pool, onCode));
  } finally {
    await pool.stop();
  }
}

async function diffOnce(given: Arguments, pool: SiteThreads, onCode?: (side: SideSource) => void): Promise<number> {
  const home = homeOfDefaults(given);
  const args = withDefaults(given, home);
  const threads = threadsOf(args);
  const site = unlocatedSiteOf(args);
  // What is quick to check comes before the sides, whose modules may need fetching.
  const settings = {
    strictness: site.strictness,
    limits: site.limits,
    eyamlKey: site.eyamlKey,
    classifier: classifierOf(args),
    classes: args.all('class'),
    where: args.text('where'),
    serverData: await serverDataFilesOf(args),
    facts: { from: factOverrides(args, 'from-fact'), to: factOverrides(args, 'to-fact') },
    ignore: args.all('ignore').map((text) => new IgnoreRule(text).text),
    // The file can't excuse its own edit.
    acceptWarnings: acceptedCodes(args).filter(
      (code) => code !== EDITED_DEFAULTS || acceptedCodes(given).includes(code),
    ),
    puppetdb: puppetDbOf(args),
    reuse: args.switch('cache') ?? true,
  };
  const request = { ...revisionsOf(args), cwd: resolve('.'), site, maps: mapsOf(args), modules: moduleOptionsOf(args) };
  const nodes = await nodesOf(args, settings.puppetdb);
  // They load while the sides are read.
  pool.start(threadsFor(nodes.length, threads));
  const sides = await resolveSides(request);
  onCode?.(sides.to);
  const plan: SiteDiffPlan = { ...settings, ...sides, warnings: [...editOfDefaults(home, sides), ...sides.warnings] };
  const gaps = htmlPathOf(args) === undefined ? undefined : new NodeGaps();
  const onOutcome = gaps?.add.bind(gaps);
  const result = await withProgress('Comparing', nodes.length, ({ set }) =>
    diffSite(plan, nodes, { threads, pool, cacheFolder: usualMemoryFolder(), onProgress: set, onOutcome }),
  );
  // A report on no nodes would pass for "nothing changes".
  if (result.nodes === 0) misuse(`--where matches none of ${counted(nodes.length, 'node')}`);
  return conclude(args, subjectOf(args, plan), result, () => ({
    fleet: nodes.map(({ node }) => node),
    gaps: gaps?.groups(),
  }));
}

/** The new code's folder if it is named and has defaults of its own, or else the repository that we are in. */
function homeOfDefaults(args: Arguments): string {
  const to = args.text('to');
  const hasOwn = to && [DEFAULTS_FILE, USUAL_FACTS].some((name) => existsSync(join(to, name)));
  return hasOwn ? resolve(to) : repositoryAround('.');
}

function editOfDefaults(home: string, { from, to }: Sides): Diagnostic[] {
  const path = join(realpathSync(home), DEFAULTS_FILE);
  const paths = [path, join(to.root, DEFAULTS_FILE), existsSync(path) ? realpathSync(path) : path];
  if (!isAnyEdited(from, to, paths)) return [];
  const message = `${DEFAULTS_FILE} differs between ${from.label} and ${to.label}, which can narrow this report`;
  const hint = 'One version of it serves both sides, so review that edit by hand.';
  return [{ severity: 'warning', code: EDITED_DEFAULTS, message, hint }];
}

function revisionsOf(args: Arguments): { from?: string; to?: string; mergeBase: boolean } {
  const [from, to, branch] = ['from', 'to', 'merge-base'].map((flag) => args.text(flag));
  if (from !== undefined && branch !== undefined) misuse('Give --from or --merge-base, not both');
  return { from: from ?? branch, to, mergeBase: branch !== undefined };
}

function factOverrides(args: Arguments, flag: string): [string, string][] {
  return args.all(flag).map((setting) => {
    const [, path, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? misuse(`--${flag} takes PATH=VALUE, not '${setting}'`);
    return [path, value];
  });
}

/** Facts' values are left out, since they may be secrets. */
function subjectOf(args: Arguments, { from, to, facts, ignore, acceptWarnings }: SiteDiffPlan): Subject {
  return {
    kind: 'Fleet diff',
    title: `${from.label} → ${to.label}`,
    details: {
      Environment: args.text('environment'),
      Facts: args.text('factsdir') ?? args.text('facts') ?? 'PuppetDB',
      Nodes: args.all('node').join(', '),
      Where: args.text('where'),
      Classes: args.all('class').join(', '),
      'Facts set for the old code': facts?.from?.map(([path]) => path).join(', '),
      'Facts set for the new code': facts?.to?.map(([path]) => path).join(', '),
      Ignored: ignore?.join(', '),
      'Accepted warnings': acceptWarnings?.join(', '),
    },
  };
}
