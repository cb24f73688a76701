// A worker's share of the fleet step.
import { diagnose } from '../../engine/failure.ts';
import { RecordedFiles } from '../../environment/recorded-files.ts';
import { SiteComparison } from '../../fleet/site/site-comparison.ts';
import type { NodeOutcome } from '../../fleet/site/site-tally.ts';
import type { KnownNode } from '../../service/facts/known-node.ts';
import { failedNode } from '../../service/runs/whole-nodes/node-files.ts';
import { withShortKeys } from '../../service/runs/whole-nodes/outcomes.ts';
import { EppError } from '../../syntax/diagnostic.ts';
import { type EditedCode, type Edits, realPathOf } from './edited-code.ts';

export interface BatchResult {
  readonly outcomes: readonly NodeOutcome[];
  /** The edited templates that some node has read. */
  readonly used: readonly string[];
}

/** Compares nodes as `epp diff` does. It keeps what it has read, so it serves one fleet step only. */
export class EditComparison {
  readonly #code: EditedCode;
  readonly #edits: Edits;
  readonly #comparison: SiteComparison;
  readonly #read = new Set<string>();

  constructor(code: EditedCode, edits: Edits, now: number) {
    const from = new RecordedFiles(code.with({}));
    const to = new RecordedFiles(code.with(edits), (path) => this.#read.add(realPathOf(path)));
    const [saved, edited] = [from, to].map((files) => ({ engine: code.engineOn(files), files }));
    this.#code = code;
    this.#edits = edits;
    this.#comparison = new SiteComparison(saved, edited, { ignore: [], now });
  }

  compare(nodes: readonly string[], known: ReadonlyMap<string, KnownNode | EppError>): BatchResult {
    const outcomes = nodes.map((node) => this.#placed(this.#outcomeOf(node, known.get(node))));
    const isUsed = (name: string): boolean => this.#read.has(realPathOf(this.#code.pathOf(name) ?? name));
    return { outcomes, used: Object.keys(this.#edits).filter(isUsed) };
  }

  #outcomeOf(node: string, known: KnownNode | EppError | undefined): NodeOutcome {
    try {
      if (!known) throw new EppError('unknown-node', 'The facts were removed during the comparison');
      if (known instanceof EppError) throw known;
      const { facts, classification = {} } = known;
      const subject = { node, facts, trusted: classification.trusted, classify: () => classification };
      return withShortKeys(this.#comparison.compare(subject));
    } catch (thrown) {
      return failedNode(node, [diagnose(thrown)]);
    }
  }

  #placed({ warnings, failure, changes, ...rest }: NodeOutcome): NodeOutcome {
    const code = this.#code;
    return {
      ...rest,
      warnings: warnings.map((warning) => code.placed(warning)),
      failure: failure && { ...failure, diagnostics: failure.diagnostics.map((error) => code.placed(error)) },
      changes: changes?.map(({ key, change }) => ({
        key,
        change: { ...change, file: change.file && code.nameOf(change.file) },
      })),
    };
  }
}
