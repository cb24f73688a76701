import { layClassification } from '../../engine/classification.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Classification, CompileAnswer } from '../../engine/request.ts';
import type { ServerData } from '../../engine/server-data.ts';
import type { Read, ReadSet, RecordedFiles } from '../../environment/recorded-files.ts';
import { PlaybackInterruption } from '../../ruby/machine/playback.ts';
import { type Diagnostic, diagnosticAt, isError } from '../../syntax/diagnostic.ts';
import { budget } from '../../values/budget.ts';
import { withFixedChance } from '../../values/chance.ts';
import type { Hash } from '../../values/hash.ts';
import { filterTemplate, isMatch, placedInFilter } from '../filter.ts';
import { distinctWarnings, warningsIn } from '../warnings.ts';
import type { IgnoreRule } from './ignore-rules.ts';
import { NodeChanges } from './node-changes.ts';
import { type NodeCoverage, NodeState } from './node-state.ts';
import type { NodeOutcome } from './site-tally.ts';

export interface ComparedSide {
  readonly engine: Engine;
  /** The engine's files. Where both sides have them, a node that reads nothing that differs is compiled once. */
  readonly files?: RecordedFiles;
  /** A node's facts, as this side is to see them. */
  readonly factsOf?: (facts: Hash) => Hash;
}

export interface SiteRules extends ServerData {
  readonly classes?: readonly string[];
  readonly where?: string;
  readonly ignore: readonly IgnoreRule[];
  readonly acceptWarnings?: readonly string[];
  /** The time that both sides are compiled at, in milliseconds since 1970. */
  readonly now: number;
}

export interface ComparedNode {
  readonly node: string;
  readonly facts: Hash;
  /** Asked for only if the node passes the filter. */
  classify(): Classification;
  readonly trusted?: Hash;
  /** Asked after `classify`, for an earlier compile that holds on both sides. */
  recall?(): CompileSummary | undefined;
  /** Hears of each compile that depends on nothing but the node and what it read. */
  remember?(side: ComparedSide, reads: ReadSet, summary: CompileSummary): void;
}

/** All that a report needs of a node that is unchanged. */
export interface CompileSummary {
  readonly warnings: readonly Diagnostic[];
  readonly coverage: NodeCoverage;
}

interface Compiled {
  readonly answer: CompileAnswer;
  readonly state: NodeState | undefined;
  readonly isVolatile: boolean;
  readonly reads?: ReadSet;
}

const MENDED = { key: 'mended', change: { diff: '\\ Failed before this change, and compiles now\n' } };

/** Compiles a node with the old code and the new, and says what differs. */
export class SiteComparison {
  /** How many it has made. */
  compiles = 0;
  /** The shared reads that were last found to be alike on both sides. */
  #alike: readonly Read[] | undefined;
  readonly #from: ComparedSide;
  readonly #to: ComparedSide;
  readonly #rules: SiteRules;

  constructor(from: ComparedSide, to: ComparedSide, rules: SiteRules) {
    this.#from = from;
    this.#to = to;
    this.#rules = rules;
  }

  compare(subject: ComparedNode): NodeOutcome {
    const { node } = subject;
    const verdict = this.#filter(subject);
    const noted = verdict?.diagnostics.map(placedInFilter) ?? [];
    if (verdict && !isMatch(verdict)) {
      const failure = { diagnostics: noted.filter(isError), failedBefore: false };
      return { node, warnings: this.#warnings(noted), ...(verdict.ok ? { isFiltered: true } : { failure }) };
    }
    const { classes, trusted } = this.#rules;
    const classification = layClassification(subject.classify(), {
      trusted,
      classes: classes?.length ? classes : undefined,
    });
    const known = subject.recall?.();
    if (known) return { node, warnings: this.#warnings([...noted, ...known.warnings]), coverage: known.coverage };
    const after = this.#compile(this.#to, subject, classification);
    const before = this.#readsAlike(after.reads) ? after : this.#compile(this.#from, subject, classification);
    // A doubt about either side is a doubt about their difference.
    noted.push(...after.answer.diagnostics, ...before.answer.diagnostics);
    const isVolatile = before.isVolatile || after.isVolatile;
    if (!after.state) {
      const failure = { diagnostics: after.answer.diagnostics.filter(isError), failedBefore: !before.state };
      return { node, warnings: this.#warnings(noted), failure, isVolatile };
    }
    const { coverage } = after.state;
    if (!before.state) return { node, warnings: this.#warnings(noted), changes: [MENDED], coverage, isVolatile };
    if (before === after) return { node, warnings: this.#warnings(noted), coverage, isVolatile };
    const [old, now] = [before.state, after.state];
    const found = budget.run(this.#limits, () => new NodeChanges(old, now, this.#rules.ignore));
    noted.push(...found.changedExports().map(exportWarning));
    const { changes, ignored } = found;
    return { node, warnings: this.#warnings(noted), changes, ignored: [...ignored], coverage, isVolatile };
  }

  get #limits(): Engine['limits'] {
    const { limits } = this.#to.engine;
    return { ...limits, milliseconds: limits.compileMilliseconds };
  }

  #filter({ node, facts, trusted }: ComparedNode): ReturnType<Engine['render']> | undefined {
    const { where, serverFacts } = this.#rules;
    if (where === undefined) return undefined;
    const laid = layClassification({ trusted }, { trusted: this.#rules.trusted });
    const request = { ...filterTemplate(where), node, facts, trusted: laid.trusted, serverFacts };
    return untilServed(() => this.#to.engine.render(request));
  }

  /** With the same clock, randomness and answers from PuppetDB, the old code would then do just what the new did. */
  #readsAlike(reads: ReadSet | undefined): boolean {
    const [from, to] = [this.#from.files, this.#to.files];
    if (!reads || !from || !to) return false;
    const isAlike = (read: Read): boolean => {
      const digest = to.digestOf(read);
      return digest !== undefined && digest === from.digestOf(read);
    };
    if (reads.shared !== this.#alike && !reads.shared.every(isAlike)) return false;
    this.#alike = reads.shared;
    return reads.own.every(isAlike);
  }

  #compile(side: ComparedSide, subject: ComparedNode, given: Classification): Compiled {
    const { engine, files, factsOf } = side;
    const { node, facts } = subject;
    const { now, serverFacts } = this.#rules;
    const request = { ...given, node, facts: factsOf?.(facts) ?? facts, serverFacts };
    const compile = (): Compiled => {
      // With one seed for all nodes, Ruby starts alike for each, and so can be played back.
      const chance = { now, seed: `${now}` };
      const { result: answer, used } = untilServed(() => withFixedChance(chance, () => engine.compile(request)));
      const state = answer.ok ? budget.run(this.#limits, () => new NodeState(answer)) : undefined;
      return { answer, state, isVolatile: used };
    };
    this.compiles++;
    if (!files) return compile();
    const [compiled, reads] = files.record(compile);
    const { answer, state, isVolatile } = compiled;
    if (state && !isVolatile && !answer.usedPuppetDb && !reads.namesSecret) {
      subject.remember?.(side, reads, { warnings: this.#warnings(answer.diagnostics), coverage: state.coverage });
    }
    return { ...compiled, reads };
  }

  #warnings(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
    return distinctWarnings(warningsIn(diagnostics, this.#rules.acceptWarnings));
  }
}

function untilServed<Result>(request: () => Result): Result {
  for (;;) {
    try {
      return request();
    } catch (error) {
      if (!(error instanceof PlaybackInterruption)) throw error;
    }
  }
}

function exportWarning(type: string): Diagnostic {
  const message = `The change reaches an exported ${type} resource, and what that does to the nodes that collect it is not shown`;
  return diagnosticAt(undefined, 'warning', 'changed-export', message);
}
