// Ties the pickers, the editors and the results together.
import type { Stamps } from '../lib/cli/playground/stamps.ts';
import { lint, listEnvironments, renderAndLint, viewNode, withFindings } from './api.ts';
import { onReconnect } from './connection.ts';
import { watchDisk } from './disk-watch.ts';
import { byId, optionsFor } from './dom.ts';
import { type Draft, SCRATCH } from './drafts.ts';
import { showEdits } from './edits-bar.ts';
import { FileList } from './file-list.ts';
import { FleetDialog } from './fleet-dialog.ts';
import { Latest, pause } from './latest.ts';
import { NodePicker } from './node-picker.ts';
import { type Place, placeInUrl, putInUrl } from './place.ts';
import { Results } from './results.ts';
import { TemplatePicker } from './template-picker.ts';
import { Workbench } from './workbench.ts';

const TYPING_PAUSE_MS = 80;
/** Beside a template's own render, the node's files can wait for a longer pause. */
const LISTING_PAUSE_MS = 400;

const environmentList = byId<HTMLSelectElement>('environment');
const workbench = new Workbench(() => {
  listEdits();
  update(TYPING_PAUSE_MS);
});
const results = new Results(workbench);
const templates = new TemplatePicker(workbench, (template) => go({ template }));
const files = new FileList((file) => go({ file }));
const nodes = new NodePicker((node, how) => go({ node, file: node ? place.file : undefined }, how), warn);
const fleet = new FleetDialog(editedEnvironment);
const updating = new Latest();
let place: Place = { environment: '', node: '' };
/** What the editors hold. `place` is ahead of it while something else loads. */
let opened: Place | undefined;
/** What the list of files was last made from. */
let listed: string | undefined;

function editedEnvironment() {
  return { environment: place.environment, edits: workbench.editsIn(place.environment) };
}

function go(change: Partial<Place>, how: 'push' | 'replace' = 'push'): void {
  warn(undefined);
  moveTo({ ...place, ...change }, how);
  update(0);
}

function moveTo(next: Place, how: 'push' | 'replace'): void {
  place = next;
  putInUrl(place, how);
  environmentList.value = place.environment;
  nodes.choose(place.node);
  files.choose(place.file);
  templates.choose(place.template);
  listEdits();
}

function listEdits(): void {
  const backTo = ({ environment, name, place: last }: Draft) => go({ ...last, environment, template: name });
  showEdits(workbench.editedDrafts, place.environment, backTo);
}

async function update(delay: number): Promise<void> {
  results.awaitAnswer();
  await updating.run(async (signal) => {
    await pause(delay, signal);
    try {
      await show(signal);
    } catch (error) {
      signal.throwIfAborted();
      // What can't be opened must not leave the pickers naming one thing and the editors holding another.
      warn(error as Error);
      await showInstead(signal);
    }
  });
}

async function show(signal: AbortSignal): Promise<void> {
  const names = await templates.namesIn(place.environment, signal);
  if (place.file !== undefined) return showFile(signal);
  const offered = [...names.toSorted(), SCRATCH.name];
  const [first = SCRATCH.name] = names.toSorted((a, b) => Number(b.endsWith('.epp')) - Number(a.endsWith('.epp')));
  const template = offered.find((name) => name === place.template) ?? first;
  if (!opened && place.template && template !== place.template)
    warn(new Error(`There is no template '${place.template}'`));
  templates.show(place.environment, offered, template);
  await templates.open(place.environment, template, signal);
  await showRender(template, signal);
}

async function showInstead(signal: AbortSignal): Promise<void> {
  if (opened?.file !== undefined) {
    moveTo(opened, 'replace');
    const message = byId('alert').textContent ?? '';
    const diagnostics = [{ severity: 'error', code: 'no-answer', message } as const];
    return results.showFile(opened, { ok: false, savedOk: false, files: [], diagnostics }, true);
  }
  moveTo(opened ?? { ...place, file: undefined, template: SCRATCH.name }, 'replace');
  if (!opened) await templates.open(place.environment, SCRATCH.name, signal);
  await showRender(place.template ?? SCRATCH.name, signal);
}

async function showRender(template: string, signal: AbortSignal): Promise<void> {
  settleOn(template);
  const { node } = place;
  const request = { ...editedEnvironment(), node };
  const isListed = listed === JSON.stringify(request);
  if (!isListed) files.awaitAnswer();
  const trial = { ...request, ...workbench.inputs, template, node: node || undefined };
  results.showRender(place, await renderAndLint(trial, signal));
  if (isListed) return;
  if (Object.keys(request.edits).length > 0) await pause(LISTING_PAUSE_MS, signal);
  files.show(node ? await viewNode(request, signal) : undefined);
  listed = JSON.stringify(request);
}

/** The template that is open stays so while there is no file, since it may be what has to be mended. */
async function showFile(signal: AbortSignal): Promise<void> {
  const { environment, node, file } = place;
  const request = { ...editedEnvironment(), node };
  files.awaitAnswer();
  const view = await viewNode({ ...request, file }, signal);
  files.show(view);
  listed = JSON.stringify(request);
  const known = await templates.namesIn(environment, signal);
  const kept = known.filter((name) => name === place.template);
  const used = view.file?.templates ?? kept.map((name) => ({ name, isEditable: true }));
  const chosen = used.find(({ name }) => name === place.template) ?? used.at(0);
  templates.show(
    environment,
    used.map(({ name }) => name),
    chosen?.name,
  );
  await templates.openBehindFile(environment, chosen, signal);
  settleOn(chosen?.name);
  const open = workbench.current;
  const findings = open ? await lint(environment, open.name, workbench.inputs.source, signal) : [];
  const hasEdits = Object.keys(request.edits).length > 0;
  results.showFile(place, { ...view, diagnostics: withFindings(view.diagnostics, findings) }, hasEdits);
}

function settleOn(template: string | undefined): void {
  moveTo({ ...place, template }, 'replace');
  opened = place;
  if (workbench.current) workbench.current.place = place;
}

function noteDisk(stamps: Stamps): void {
  fleet.noteDisk(stamps);
  // Where facts arrive faster than a node compiles, starting again each time would never show anything.
  if (updating.isRunning) return;
  const known = templates.stampsOf(place.environment);
  if (known && (known.code !== stamps.code || known.nodes !== stamps.nodes)) readAgain();
}

async function readAgain(): Promise<void> {
  warn(undefined);
  templates.forget();
  listed = undefined;
  await Promise.all([loadLists(), update(0)]);
}

async function loadLists(): Promise<void> {
  const showEnvironments = (names: string[]): void => {
    environmentList.replaceChildren(...optionsFor(names));
    if (place.environment) environmentList.value = place.environment;
  };
  await Promise.all([nodes.load().catch(warn), listEnvironments().then(showEnvironments, warn)]);
}

/** What the URL leaves out, or names wrongly, gets its default. */
function followUrl(): void {
  const names = [...environmentList.options].map(({ value }) => value);
  const { environment = names[0], node = nodes.first, file, template } = placeInUrl();
  const isKnown = names.includes(environment);
  fleet.close();
  go({ environment: isKnown ? environment : names[0], node, file: (node && file) || undefined, template }, 'replace');
  if (!isKnown) warn(new Error(`There is no environment '${environment}'`));
}

function warn(error: Error | undefined): void {
  const text = error?.message ?? '';
  if (byId('alert').textContent !== text) byId('alert').textContent = text;
  byId('alert').hidden = !error;
}

onReconnect(readAgain);
environmentList.addEventListener('change', () => go({ environment: environmentList.value }));
window.addEventListener('popstate', followUrl);
await loadLists();
followUrl();
watchDisk({ environment: () => place.environment, onStamps: noteDisk, onFailure: warn });
