// Ties the pickers, the editors and the results together.
import type { Answer } from '../lib/engine/request.ts';
import { listEnvironments, listTemplates, type Parameters, readTemplate, renderAndLint } from './api.ts';
import { onReconnect } from './connection.ts';
import { byId, optionsFor } from './dom.ts';
import { Latest } from './latest.ts';
import { NodePicker } from './node-picker.ts';
import { OutputPane } from './output.ts';
import { showProblems } from './problems.ts';
import { showReads } from './reads.ts';
import { type Original, Workbench } from './workbench.ts';

const TYPING_PAUSE_MS = 80;
const SCRATCH = { name: '', label: 'Scratch template' };
const SCRATCH_ORIGINAL: Original = {
  source: '<%- | String $name | -%>\nHello, <%= $name %>!\n',
  values: "{\n  'name' => 'world',\n}",
  classes: [],
  moduleClasses: [],
};

interface Choice {
  readonly environment: string;
  readonly name: string;
  /** All the templates of the environment. */
  readonly templates: ReadonlyMap<string, Parameters>;
}

const environmentList = byId<HTMLSelectElement>('environment');
const templateList = byId<HTMLSelectElement>('template');
const output = new OutputPane();
const workbench = new Workbench(() => {
  markIfEdited();
  render();
});
const nodePicker = new NodePicker(() => {
  output.conceal();
  render();
}, warn);
const opening = new Latest();
const rendering = new Latest();
/** What the editors hold. The pickers are ahead of it while another template loads. */
let opened: Choice | undefined;

function keyOf(environment: string, name: string): string {
  return name === SCRATCH.name ? name : `${environment}/${name}`;
}

function labelOf(environment: string, name: string): string {
  return `${name || SCRATCH.label}${workbench.editedFrom(keyOf(environment, name)) ? ' (edited)' : ''}`;
}

function markIfEdited(): void {
  const option = [...templateList.options].find(({ value }) => value === opened?.name);
  if (opened && option) option.text = labelOf(opened.environment, opened.name);
}

function showChoice({ environment, name, templates }: Choice): void {
  const names = [...[...templates.keys()].sort(), SCRATCH.name];
  templateList.replaceChildren(...names.map((each) => new Option(labelOf(environment, each), each)));
  templateList.value = name;
  environmentList.value = environment;
}

/** Loads what the pickers say. In an environment that lacks the template, the first one opens. */
async function load(signal: AbortSignal): Promise<{ choice: Choice; original: Original }> {
  const environment = environmentList.value;
  const wanted = opened && templateList.value;
  const templates = environment === opened?.environment ? opened.templates : await listTemplates(environment, signal);
  const [first = SCRATCH.name] = templates.keys();
  const name = wanted !== undefined && (wanted === SCRATCH.name || templates.has(wanted)) ? wanted : first;
  const choice = { environment, name, templates };
  const known = name === SCRATCH.name ? SCRATCH_ORIGINAL : workbench.editedFrom(keyOf(environment, name));
  if (known) return { choice, original: known };
  try {
    return { choice, original: await readTemplate(environment, name, signal) };
  } catch (error) {
    if (opened) throw error;
    // An unreadable first template must not keep the others from being listed.
    return { choice: { ...choice, name: SCRATCH.name }, original: SCRATCH_ORIGINAL };
  }
}

async function openChosen(): Promise<void> {
  output.awaitAnswer();
  try {
    const loaded = await opening.run(load);
    if (!loaded) return;
    if (opened) warn(undefined);
    open(loaded.choice, loaded.original);
  } catch (error) {
    warn(error as Error);
    if (!opened)
      return open({ environment: environmentList.value, name: SCRATCH.name, templates: new Map() }, SCRATCH_ORIGINAL);
    showChoice(opened);
    render();
  }
}

function open(choice: Choice, original: Original): void {
  opened = choice;
  showChoice(choice);
  output.conceal();
  workbench.open(keyOf(choice.environment, choice.name), original);
}

async function render(): Promise<void> {
  if (!opened) return;
  const trial = { ...workbench.inputs, environment: opened.environment, node: nodePicker.node };
  output.awaitAnswer();
  const answer = await rendering
    .run(async (signal) => {
      await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
      return renderAndLint(trial, signal);
    })
    .catch(unanswered);
  const isLeaving = environmentList.value !== opened.environment || templateList.value !== opened.name;
  if (!answer || isLeaving) return;
  showProblems(answer.diagnostics, workbench.editors);
  showReads(answer.explanation);
  output.show(answer);
}

function unanswered({ message }: Error): Answer {
  return { ok: false, sensitive: false, diagnostics: [{ severity: 'error', code: 'no-answer', message }] };
}

function warn(error: Error | undefined): void {
  byId('alert').textContent = error?.message ?? '';
  byId('alert').hidden = !error;
}

onReconnect(() => {
  warn(undefined);
  render();
});
environmentList.addEventListener('change', openChosen);
templateList.addEventListener('change', openChosen);
await Promise.all([
  nodePicker.load().catch(warn),
  listEnvironments().then((names) => environmentList.append(...optionsFor(names)), warn),
]);
await openChosen();
