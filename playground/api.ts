import type { openTemplate } from '../lib/cli/playground/site.ts';
import type { Answer } from '../lib/engine/request.ts';
import type { Verdict } from '../lib/service/stores.ts';
import type { Diagnostic } from '../lib/syntax/diagnostic.ts';
import { send } from './connection.ts';

export type TemplateFile = NonNullable<ReturnType<typeof openTemplate>> & { values: string };
export type Parameters = NonNullable<Verdict['parameters']>;

export interface Trial {
  readonly environment: string;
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

const TEMPLATES_A_PAGE = 1000;
const NODES_A_PAGE = 200;

export async function listEnvironments(): Promise<string[]> {
  return (await get<{ environments: string[] }>('/playground/environments', {})).environments;
}

/** Each template's parameters, by its name. */
export async function listTemplates(environment: string, signal: AbortSignal): Promise<Map<string, Parameters>> {
  const found = new Map<string, Parameters>();
  const path = `/v1/environments/${environment}/templates`;
  let after: string | undefined;
  do {
    const page: { templates: Verdict[]; next?: string } = await get(path, { limit: TEMPLATES_A_PAGE, after }, signal);
    for (const { template, parameters = [] } of page.templates) {
      // The editor's text is sent as EPP, so ERB is left out.
      if (template?.endsWith('.epp')) found.set(template, parameters);
    }
    after = page.next;
  } while (after !== undefined);
  return found;
}

/** One page of the names that sort after `after`. */
export function listNodes(after?: string, signal?: AbortSignal): Promise<{ nodes: string[]; next?: string }> {
  return get('/v1/nodes', { limit: NODES_A_PAGE, after }, signal);
}

export function readTemplate(environment: string, name: string, signal: AbortSignal): Promise<TemplateFile> {
  return get('/playground/template', { environment, name }, signal);
}

/** The render's answer, with the linter's findings added to its diagnostics. */
export async function renderAndLint(trial: Trial, signal: AbortSignal): Promise<Answer> {
  const [rendered, linted] = await Promise.all([
    ask('render', { ...trial, explain: true }, signal),
    ask('lint', { environment: trial.environment, source: trial.source }, signal),
  ]);
  // Where both find the same fault, the render's word is the surer. A loop can log the same line many times.
  const faults = new Set(rendered.diagnostics.map(faultOf));
  const findings = linted.diagnostics.filter((finding) => !faults.has(faultOf(finding)));
  const distinct = new Map([...rendered.diagnostics, ...findings].map((found) => [JSON.stringify(found), found]));
  return { ...rendered, diagnostics: [...distinct.values()] };
}

function faultOf({ code, file, line, column }: Diagnostic): string {
  return JSON.stringify([code, file, line, column]);
}

/** A refused request, such as one for an unknown node, is given as a failed answer. */
async function ask(action: string, request: object, signal: AbortSignal): Promise<Answer> {
  const response = await send(`/v1/${action}`, { method: 'POST', body: JSON.stringify(request), signal });
  const reply: Answer | Problem = await response.json();
  if ('ok' in reply) return reply;
  const { code, detail, hint } = reply;
  return { ok: false, sensitive: false, diagnostics: [{ severity: 'error', code, message: detail, hint }] };
}

async function get<Reply>(
  path: string,
  query: Record<string, string | number | undefined>,
  signal?: AbortSignal,
): Promise<Reply> {
  const given = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]]));
  const response = await send(`${path}?${new URLSearchParams(given)}`, { signal });
  if (response.ok) return response.json();
  const { detail, hint }: Problem = await response.json();
  throw new Error(hint ? `${detail}. ${hint}` : detail);
}
