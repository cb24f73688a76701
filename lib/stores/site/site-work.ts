import { layClassification } from '../../engine/classification.ts';
import { Engine } from '../../engine/engine.ts';
import { diagnose } from '../../engine/failure.ts';
import type { Classification } from '../../engine/request.ts';
import { serverDataIn } from '../../engine/server-data.ts';
import type { Commons } from '../../environment/commons.ts';
import { RecordedFiles } from '../../environment/recorded-files.ts';
import type { Remembered } from '../../fleet/site/compile-memory.ts';
import { overriding } from '../../fleet/site/fact-overrides.ts';
import { IgnoreRule } from '../../fleet/site/ignore-rules.ts';
import { ListMaker, type ReadList, shortDigest } from '../../fleet/site/read-lists.ts';
import { type ComparedNode, type ComparedSide, SiteComparison } from '../../fleet/site/site-comparison.ts';
import type { NodeOutcome } from '../../fleet/site/site-tally.ts';
import { convertToString } from '../../formats/string/convert.ts';
import { type Diagnostic, diagnosticAt } from '../../syntax/diagnostic.ts';
import { classify } from '../local/classifier.ts';
import { type OpenPuppetDb, openPuppetDb } from '../puppetdb/index.ts';
import { openSide } from '../sides/side.ts';
import { factsOf } from './node-facts.ts';
import { mayReuse, type NodeRecord, type SiteDiffPlan } from './plan.ts';

export interface NodeTask {
  readonly record: NodeRecord;
  /** Earlier compiles that hold on both sides, for the facts with this digest. Undefined when there is no cache. */
  readonly remembered?: readonly Remembered[];
  readonly facts?: string;
}

export interface NodeResult {
  readonly outcome: NodeOutcome;
  readonly compiles: number;
  /** Files that this thread had not read before. */
  readonly read: readonly string[];
  /** For the cache. */
  readonly learnt?: {
    readonly facts: string;
    readonly lists: ReadonlyMap<string, ReadList>;
    readonly compiles: readonly Remembered[];
  };
}

/** One thread's share of a diff of whole nodes. */
export class SiteWork {
  readonly #plan: SiteDiffPlan;
  readonly #comparison: SiteComparison;
  readonly #listMakers = new Map<ComparedSide, ListMaker>();
  readonly #read: string[] = [];
  readonly #puppetdb: OpenPuppetDb | undefined;

  constructor(plan: SiteDiffPlan, now: number, commons?: Commons) {
    this.#plan = plan;
    const { strictness, limits, eyamlKey, classes, where, acceptWarnings } = plan;
    const settings = { strictness, limits, eyamlKey, commons, standIns: true };
    const puppetdb = plan.puppetdb && openPuppetDb(plan.puppetdb);
    this.#puppetdb = puppetdb;
    const open = (name: 'from' | 'to'): ComparedSide => {
      const opened = openSide(plan[name]);
      const files = new RecordedFiles(opened.files, (path) => this.#read.push(opened.files.realPath(path)));
      const engine = new Engine({ ...opened, ...settings, files, puppetdb });
      const side = { engine, files: mayReuse(plan) ? files : undefined, factsOf: overriding(plan.facts?.[name]) };
      this.#listMakers.set(side, new ListMaker(files));
      return side;
    };
    const ignore = (plan.ignore ?? []).map((text) => new IgnoreRule(text));
    const rules = { ...serverDataIn(plan.serverData ?? {}, () => {}), classes, where, ignore, acceptWarnings, now };
    this.#comparison = new SiteComparison(open('from'), open('to'), rules);
  }

  close(): void {
    this.#puppetdb?.close();
  }

  compare(task: NodeTask): NodeResult {
    const before = this.#comparison.compiles;
    let result: Pick<NodeResult, 'outcome' | 'learnt'>;
    try {
      result = this.#compare(task);
    } catch (thrown) {
      // Its facts or its classification are at fault, which the two sides share.
      const failure = { diagnostics: [diagnose(thrown)], failedBefore: true };
      result = { outcome: { node: task.record.node, warnings: [], failure } };
    }
    return { ...result, compiles: this.#comparison.compiles - before, read: this.#read.splice(0) };
  }

  #compare({ record, remembered, facts: rememberedFacts }: NodeTask): Pick<NodeResult, 'outcome' | 'learnt'> {
    const { node } = record;
    const { classifier, acceptWarnings, to } = this.#plan;
    const { digest, parse } = factsOf(record);
    const { facts, classification: stored } = parse();
    const doubts: Diagnostic[] = [];
    const learnt = { facts: digest, lists: new Map<string, ReadList>(), compiles: [] as Remembered[] };
    const compiled: Parameters<NonNullable<ComparedNode['remember']>>[] = [];
    let said = '';
    const outcome = this.#comparison.compare({
      node,
      facts,
      trusted: stored?.trusted,
      classify: () => {
        if (!classifier) return stored ?? {};
        const given = classify(classifier, node);
        const { environment = to.locations.environment } = given;
        if (environment !== to.locations.environment) doubts.push(otherEnvironment(environment));
        said = classificationDigest(given);
        return layClassification(stored, given);
      },
      recall: () =>
        digest === rememberedFacts ? remembered?.find((each) => each.classification === said)?.summary : undefined,
      remember: (...compile) => compiled.push(compile),
    });
    for (const [side, readSet, summary] of remembered ? compiled : []) {
      const reads = this.#listMakers.get(side)?.idsOf(readSet, learnt.lists);
      if (reads) learnt.compiles.push({ classification: said, reads, summary });
    }
    const warnings = [...outcome.warnings, ...doubts.filter(({ code }) => !acceptWarnings?.includes(code))];
    return { outcome: { ...outcome, warnings }, learnt: remembered && learnt };
  }
}

function classificationDigest({ trusted, classes, parameters }: Classification): string {
  return shortDigest(convertToString([trusted ?? null, classes ?? null, parameters ?? null], '%p'));
}

function otherEnvironment(name: string | undefined): Diagnostic {
  const message = `The classifier puts these nodes in the environment '${name}', which is not the one compared`;
  return diagnosticAt(undefined, 'warning', 'other-environment', message, 'Name it with --environment.');
}
