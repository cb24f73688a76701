import { describeChange } from '../../fleet/changes.ts';
import { type FleetRenderer, failure, type NodeResult } from '../../fleet/renderer.ts';
import { Tally } from '../../fleet/tally.ts';
import { EppError } from '../../syntax/diagnostic.ts';
import type { KnownNode } from '../facts/known-node.ts';
import type { ChunkComparison, ChunkWork, Edit, Findings } from './compare.ts';
import { md5Of, type Rendering, readOutput } from './outputs.ts';

/** Renders a job's templates, and compares them with the nodes' outputs. It changes nothing. */
export class TemplateComparison implements ChunkComparison {
  readonly edits: Edit[] = [];
  readonly #tally = new Tally();
  readonly #stale: Findings['stale'] = [];
  readonly #work: ChunkWork;
  readonly #renderer: FleetRenderer;

  constructor(work: ChunkWork, renderer: FleetRenderer) {
    this.#work = work;
    this.#renderer = renderer;
  }

  evaluate(node: string, known: KnownNode | EppError | undefined): () => Promise<void> {
    const result =
      known instanceof EppError
        ? failure([known.toDiagnostic()])
        : known && this.#renderer.render(node, known.facts, known.classification);
    return () => this.#add(node, result);
  }

  findings(): Findings {
    return { report: this.#tally.report(), stale: this.#stale, unchangedNodes: this.#tally.unchangedNodes() };
  }

  async renderAgain(node: string, known: KnownNode): Promise<ReadonlyMap<string, Rendering> | undefined> {
    const result = this.#renderer.render(node, known.facts, known.classification);
    return result.matches && result.ok ? result.files : undefined;
  }

  async #add(node: string, result: NodeResult | undefined): Promise<void> {
    const { job, preview, hashes } = this.#work;
    if (result) this.#tally.warned(node, result.warnings);
    const hasFailed = result?.matches === true && !result.ok;
    if (hasFailed) this.#tally.failed(node, [...result.diagnostics]);
    const write = result?.matches && result.ok ? await this.#compareFiles(node, result.files) : [];

    const files = [...(hashes.get(node)?.keys() ?? [])].filter((file) => !result?.matches || !job.files.has(file));
    // A filter that was not evaluated in full may have left the node out wrongly.
    const mayMatch = result?.matches === false && result.warnings.length > 0;
    const removed = job.prune && !preview && !hasFailed && !mayMatch;
    if (files.length > 0) this.#stale.push({ node, files, removed });
    const remove = removed ? files : [];
    if (!preview && write.length + remove.length > 0) this.edits.push({ node, write, remove });
  }

  async #compareFiles(node: string, files: ReadonlyMap<string, Rendering>): Promise<Edit['write']> {
    const { stores, job, preview, hashes } = this.#work;
    const write: Edit['write'] = [];
    let diff = '';
    for (const [file, after] of files) {
      const held = hashes.get(node)?.get(file);
      const md5 = md5Of(after.output);
      // A listing doesn't tell whether an output is marked, and a text that has become a secret must be.
      if (held === md5 && (preview || !after.sensitive)) continue;
      const stored = held === undefined ? undefined : await readOutput(stores.outputs, job.name, node, file);
      if (stored?.md5 === md5 && stored.sensitive) continue;
      write.push({ file, output: after.output, sensitive: after.sensitive });
      if (held === md5) continue;
      const before = stored && { output: Buffer.from(stored.bytes).toString(), sensitive: stored.sensitive };
      diff += describeChange(file, before, after);
    }
    if (diff === '') this.#tally.unchanged(node);
    else this.#tally.changed(node, diff);
    return write;
  }
}
