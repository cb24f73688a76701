import type { EngineSettings } from '../../engine/engine.ts';
import { ReusingEngine } from '../../engine/explain/reuse.ts';
import { diagnose } from '../../engine/failure.ts';
import type { ValuesSource } from '../../engine/request.ts';
import { valuesIn } from '../../engine/values-file.ts';
import type { OnDoubt } from '../../formats/document.ts';
import { Comparison } from '../../service/fleet/comparison.ts';
import type { Tally } from '../../service/fleet/tally.ts';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import { DiskFiles } from './disk-files.ts';
import type { Locations } from './environments.ts';
import { type FactsFile, readFactsFile } from './facts-folder.ts';

export type DiffSide = Locations & EngineSettings;

/** What `epp diff` compares. Plain data, so that a worker thread can be sent it. */
export interface DiffPlan {
  readonly from: DiffSide;
  readonly to: DiffSide;
  readonly templates: readonly string[];
  /** Merged in order: the content of a file, or Puppet source. */
  readonly values: readonly ({ readonly name: string; readonly bytes: Uint8Array } | ValuesSource)[];
  readonly classes: readonly string[];
  readonly where?: string;
}

/** One thread's share of a diff. */
export class DiffWork {
  readonly #comparison: Comparison;

  /** Every thread reads the same values, so only one needs to hear of doubts. */
  constructor({ from, to, templates, values: given, classes, where }: DiffPlan, onDoubt: OnDoubt = () => {}) {
    const values = given.map((each) => ('bytes' in each ? valuesIn(each.bytes, each.name, onDoubt) : each));
    const files = new Map(templates.map((template) => [template, { template, values }]));
    this.#comparison = new Comparison(engineOf(from), engineOf(to), { files, classes, where });
  }

  check(): Diagnostic[] {
    return this.#comparison.check();
  }

  compare(batch: readonly FactsFile[], tally: Tally): void {
    for (const file of batch) {
      try {
        this.#comparison.compare(file.node, readFactsFile(file), tally);
      } catch (thrown) {
        tally.failed(file.node, [diagnose(thrown)]);
      }
    }
  }
}

/** Unconfined, as for any of the user's own commands. */
function engineOf(side: DiffSide): ReusingEngine {
  return new ReusingEngine({ ...side, files: new DiskFiles(), unconfined: true });
}
