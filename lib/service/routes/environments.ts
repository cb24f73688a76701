import * as z from 'zod/mini';
import { environmentName, optional } from '../requests.ts';
import type { Verdict } from '../stores.ts';
import { filteredPage, nextPage, PAGE_QUERY } from './paging.ts';
import { jsonReply, type Route, route } from './route.ts';
import { verdictSchema } from './schemas.ts';

const params = z.object({ env: environmentName });
const query = z.object({
  status: optional(z.enum(['passed', 'failed'], { error: "must be 'passed' or 'failed'" }), 'Lists only these'),
  ...PAGE_QUERY,
});

export const ENVIRONMENT_ROUTES: Route[] = [
  route({
    name: 'getEnvironment',
    method: 'GET',
    path: '/v1/environments/{env}',
    access: 'administer',
    summary: "Find where an environment's files are uploaded, even if it has none yet",
    params,
    replies: {
      200: jsonReply(
        'The place. A local service has no bucket or prefix',
        z.object({ environment: z.string(), bucket: z.optional(z.string()), prefix: z.optional(z.string()) }),
      ),
    },
    handle: async ({ params: { env }, context }, { uploadTarget }) =>
      context.json({ environment: env, ...uploadTarget?.(env) }),
  }),
  verdictList(
    'templates',
    { name: 'listTemplates', summary: 'List templates, with their parameters and latest verdicts' },
    ({ kind }) => kind === 'template',
  ),
  verdictList(
    'verdicts',
    { name: 'listVerdicts', summary: 'List the latest verdicts on templates, manifests and Hiera files' },
    () => true,
  ),
];

function verdictList(
  field: string,
  description: Pick<Route, 'name' | 'summary'>,
  belongs: (verdict: Verdict) => boolean,
): Route {
  return route({
    ...description,
    method: 'GET',
    path: `/v1/environments/{env}/${field}`,
    access: 'administer',
    params,
    query,
    replies: { 200: jsonReply('A page, by path', z.object({ [field]: z.array(verdictSchema), next: nextPage })) },
    async handle({ params: { env }, query: { status, ...page }, context }, { verdicts }) {
      const { items, next } = await filteredPage(
        (request) => verdicts.list(env, request),
        page,
        (verdict) => belongs(verdict) && (status === undefined || verdict.status === status),
        ({ path }) => path,
      );
      return context.json({ [field]: items, next });
    },
  });
}
