import type { Context, Hono } from 'hono';
import { perform } from '../../service/actions.ts';
import { planCompile } from '../../service/compiling.ts';
import { problem, problemFor } from '../../service/problems.ts';
import type { Service } from '../../service/routes/route.ts';
import { EppError } from '../../syntax/diagnostic.ts';
import type { ServedFolders } from '../serve/delegation.ts';
import { EditedCode } from './edited-code.ts';
import { EditComparison } from './fleet-batches.ts';
import { viewNode } from './node-view.ts';
import { batchRequest, decoded, nodeRequest, renderRequest } from './requests.ts';
import { openTemplate } from './site.ts';
import { stampsOf } from './stamps.ts';

/** The playground's routes that read or evaluate code. The server passes their requests to a worker. */
export function addWorkerRoutes(app: Hono, folders: ServedFolders, service: Service): void {
  const { site } = folders;
  const environmentOf = ({ req }: Context): string => req.query('environment') ?? site.environment;
  let latest: { step: string; comparison: EditComparison } | undefined;
  const on = (method: string, name: string, answer: (context: Context) => Promise<object>): void => {
    app.on(method, `/playground/${name}`, (context) => answer(context).then((reply) => context.json(reply), refusal));
  };

  on('GET', 'stamps', async (context) => stampsOf(folders, environmentOf(context)));
  on('GET', 'template', async (context) => openTemplate(site, environmentOf(context), context.req.query('name') ?? ''));
  on('POST', 'render', async ({ req }) => {
    const { edits, template, source = '', ...fields } = await decoded(renderRequest, req.raw);
    const node = fields.node?.toLowerCase();
    const known = node === undefined ? undefined : await service.facts.getNode(node);
    const code = new EditedCode(site, fields.environment);
    const request = { ...fields, ...(template === undefined ? { source } : { template }), node, explain: true };
    const answer = await service.code.withEngine(fields.environment, (saved) =>
      perform(code.engineWith(edits) ?? saved, 'render', request, known),
    );
    const explanation = answer.explanation && code.explained(answer.explanation);
    return { ...answer, explanation, diagnostics: answer.diagnostics.map((diagnostic) => code.placed(diagnostic)) };
  });
  on('POST', 'node', async ({ req }) => {
    const { environment, edits, node, file } = await decoded(nodeRequest, req.raw);
    const { request } = planCompile({ node: node.toLowerCase() }, await service.facts.getNode(node));
    const code = new EditedCode(site, environment);
    return service.code.withEngine(environment, (saved) =>
      viewNode({ saved, edited: code.engineWith(edits) ?? saved }, code, request, file),
    );
  });
  on('POST', 'batch', async ({ req }) => {
    const { environment, edits, step, now, nodes } = await decoded(batchRequest, req.raw);
    const known = await service.facts.getMany(nodes);
    if (latest?.step !== step) {
      latest = { step, comparison: new EditComparison(new EditedCode(site, environment), edits, now) };
    }
    return latest.comparison.compare(nodes, known);
  });
}

/** A file that can't be read is for the page to show, and no fault of the server. */
function refusal(error: unknown): Response {
  if (!(error instanceof EppError)) throw error;
  const usual = problemFor(error);
  if (usual.status < 500) return usual;
  return problem(error.code === 'unknown-template' ? 404 : 422, error.code, error.message, error.hint);
}
