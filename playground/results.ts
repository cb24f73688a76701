import type { NodeView } from '../lib/cli/playground/node-view.ts';
import type { Answer } from '../lib/engine/request.ts';
import type { Diagnostic } from '../lib/syntax/diagnostic.ts';
import { byId } from './dom.ts';
import { resultOf } from './file-result.ts';
import { OutputPane } from './output.ts';
import { PassedValues } from './passed-values.ts';
import type { Place } from './place.ts';
import { showProblems } from './problems.ts';
import { showReads } from './reads.ts';
import type { Workbench } from './workbench.ts';

const STAND_IN: Diagnostic = {
  severity: 'warning',
  code: 'unknown-bytes',
  message: 'This file holds a made-up text in place of an encrypted value, so the node gets other bytes',
};

/** The panes that show a template's render, or one of a node's files. */
export class Results {
  readonly #output = new OutputPane();
  readonly #passed = new PassedValues();
  readonly #workbench: Workbench;
  #subject = '';

  constructor(workbench: Workbench) {
    this.#workbench = workbench;
  }

  awaitAnswer(): void {
    this.#output.awaitAnswer();
  }

  showRender(place: Place, answer: Answer): void {
    this.#turnTo(place);
    const { ok, output, sensitive, diagnostics, explanation } = answer;
    showProblems(diagnostics, this.#workbench.editors);
    const others = explanation?.templates.filter((name) => name !== place.template) ?? [];
    showReads(explanation && { ...explanation, templates: others });
    const name = place.template?.replace(/\.(epp|erb)$/, '') || 'output';
    this.#passed.show('', []);
    this.#output.show({ name, output, sensitive, absence: 'No output.', status: ok ? '' : 'The render failed' });
  }

  showFile(place: Place, view: NodeView, hasEdits: boolean): void {
    this.#turnTo(place);
    const { file, diagnostics } = view;
    showProblems(file?.hasStandIn ? [STAND_IN, ...diagnostics] : diagnostics, this.#workbench.editors);
    showReads(file && { ...file.explanation, templates: file.templates.map(({ name }) => name) });
    const used = file?.templates.find(({ name }) => name === place.template);
    this.#passed.show(used?.name ?? '', used?.calls ?? []);
    this.#output.show(resultOf(view, place.file ?? '', hasEdits));
  }

  /** Consent to show one secret does not extend to the next. A file stays the same subject across its templates. */
  #turnTo({ environment, node, file, template }: Place): void {
    const subject = JSON.stringify([environment, node, file, file === undefined && template]);
    if (subject === this.#subject) return;
    this.#subject = subject;
    this.#output.conceal();
    this.#passed.conceal();
    byId('output-title').textContent = file ?? 'Output';
    byId('passed').hidden = file === undefined;
    for (const id of ['own-values', 'classes-field']) byId(id).hidden = file !== undefined;
  }
}
