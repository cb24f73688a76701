import type { Edits } from '../lib/cli/playground/edited-code.ts';
import type { FleetNews } from '../lib/cli/playground/fleet-routes.ts';
import type { NodeView } from '../lib/cli/playground/node-view.ts';
import type { OpenedTemplate } from '../lib/cli/playground/site.ts';
import type { Stamps } from '../lib/cli/playground/stamps.ts';
import type { Answer } from '../lib/engine/request.ts';
import type { Verdict } from '../lib/service/stores.ts';
import type { Diagnostic } from '../lib/syntax/diagnostic.ts';
import { send } from './connection.ts';
import { pause } from './latest.ts';

export type { Edits };

export interface EditedEnvironment {
  readonly environment: string;
  readonly edits: Edits;
}

export interface Trial extends EditedEnvironment {
  /** Empty for the scratch template. */
  readonly template: string;
  readonly source: string;
  readonly values?: string;
  readonly node?: string;
  readonly classes: readonly string[];
}

interface Problem {
  readonly code: string;
  readonly detail: string;
  readonly hint?: string;
}

/** The server answered, and said no. */
export class Refusal extends Error {}

const TEMPLATES_A_PAGE = 1000;
const NODES_A_PAGE = 200;
const LONGEST_TURN_MS = 5000;

let compiling: Promise<unknown> = Promise.resolve();

export async function listEnvironments(): Promise<string[]> {
  return (await get<{ environments: string[] }>('/playground/environments', {})).environments;
}

export async function listTemplates(environment: string, signal: AbortSignal): Promise<string[]> {
  const names: string[] = [];
  const path = `/v1/environments/${environment}/templates`;
  let after: string | undefined;
  do {
    const page: { templates: Verdict[]; next?: string } = await get(path, { limit: TEMPLATES_A_PAGE, after }, signal);
    names.push(...page.templates.flatMap(({ template }) => template ?? []));
    after = page.next;
  } while (after !== undefined);
  return names;
}

/** One page of the names that sort after `after`. */
export function listNodes(after?: string, signal?: AbortSignal): Promise<{ nodes: string[]; next?: string }> {
  return get('/v1/nodes', { limit: NODES_A_PAGE, after }, signal);
}

export function readTemplate(environment: string, name: string, signal: AbortSignal): Promise<OpenedTemplate> {
  return get('/playground/template', { environment, name }, signal);
}

export function readStamps(environment: string, signal?: AbortSignal): Promise<Stamps> {
  return get('/playground/stamps', { environment }, signal);
}

/** The render's answer, with the linter's findings added to its diagnostics. */
export async function renderAndLint({ template, source, ...rest }: Trial, signal: AbortSignal): Promise<Answer> {
  const [rendered, findings] = await Promise.all([
    ask<Answer>('/playground/render', { ...rest, ...(template ? { template } : { source }) }, signal),
    lint(rest.environment, template, source, signal),
  ]);
  signal.throwIfAborted();
  return { sensitive: false, ...rendered, diagnostics: withFindings(rendered.diagnostics, findings) };
}

/** Only EPP has a linter. It is sent the text alone, so its findings are given the template's name here. */
export async function lint(
  environment: string,
  name: string,
  source: string,
  signal: AbortSignal,
): Promise<Diagnostic[]> {
  if (name.endsWith('.erb')) return [];
  const { diagnostics } = await ask<Answer>('/v1/lint', { environment, source }, signal);
  return diagnostics.map((found) => (name && found.file === 'inline template' ? { ...found, file: name } : found));
}

/** Where both find the same fault, the render's word is the surer. A loop can log the same line many times. */
export function withFindings(rendered: readonly Diagnostic[], findings: readonly Diagnostic[]): Diagnostic[] {
  const faults = new Set(rendered.map(faultOf));
  const all = [...rendered, ...findings.filter((finding) => !faults.has(faultOf(finding)))];
  return [...new Map(all.map((found) => [JSON.stringify(found), found])).values()];
}

function faultOf({ code, file, line, column }: Diagnostic): string {
  return JSON.stringify([code, file, line, column]);
}

/** A worker finishes a compile that nobody waits for. So they take turns, or typing would occupy every worker. */
export async function viewNode(
  request: EditedEnvironment & { node: string; file?: string },
  signal: AbortSignal,
): Promise<NodeView> {
  await Promise.race([compiling, pause(LONGEST_TURN_MS)]);
  signal.throwIfAborted();
  const reply = ask<NodeView>('/playground/node', request);
  compiling = reply;
  const view = await reply;
  signal.throwIfAborted();
  return { savedOk: false, files: [], ...view };
}

export async function compareFleet(
  request: EditedEnvironment,
  signal: AbortSignal,
  onProgress: (done: number, total: number) => void,
): Promise<{ report: string; stamps: Stamps }> {
  const response = await send('/playground/fleet', { method: 'POST', body: JSON.stringify(request), signal });
  if (!response.ok || !response.body) throw await refusalIn(response);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let [rest, chunk] = ['', await reader.read()]; !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() ?? '';
    for (const news of lines.map((line): FleetNews => JSON.parse(line))) {
      if ('report' in news) return news;
      if ('failure' in news) throw new Refusal(`${news.failure}.`);
      onProgress(news.done, news.total);
    }
  }
  throw new Error('The server stopped before it had compared every node.');
}

type Failure = { ok: false; diagnostics: Diagnostic[] };

/** A request that is refused, such as one for an unknown node, or that gets no answer, is given as a failure. */
async function ask<Reply extends { ok: boolean }>(
  path: string,
  body: object,
  signal?: AbortSignal,
): Promise<Reply | Failure> {
  try {
    const response = await send(path, { method: 'POST', body: JSON.stringify(body), signal });
    const reply: Reply | Problem = await response.json();
    if ('ok' in reply) return reply;
    return {
      ok: false,
      diagnostics: [{ severity: 'error', code: reply.code, message: reply.detail, hint: reply.hint }],
    };
  } catch (error) {
    signal?.throwIfAborted();
    return { ok: false, diagnostics: [{ severity: 'error', code: 'no-answer', message: (error as Error).message }] };
  }
}

async function get<Reply>(
  path: string,
  query: Record<string, string | number | undefined>,
  signal?: AbortSignal,
): Promise<Reply> {
  const given = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]]));
  const response = await send(`${path}?${new URLSearchParams(given)}`, { signal });
  if (!response.ok) throw await refusalIn(response);
  const reply = await response.json();
  signal?.throwIfAborted();
  return reply;
}

async function refusalIn(response: Response): Promise<Refusal> {
  const { detail, hint }: Problem = await response.json();
  return new Refusal(hint ? `${detail}. ${hint}` : detail);
}
