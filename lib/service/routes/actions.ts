import { accepts } from 'hono/accepts';
import * as z from 'zod/mini';
import type { Engine } from '../../engine/engine.ts';
import { ACTIONS, type Action, nodeNeeded, perform } from '../actions.ts';
import { readJsonBody } from '../body.ts';
import { type DecodedRequest, decodeRequest, requestSchema } from '../requests.ts';
import { jsonReply, type RequestBody, type Route, route } from './route.ts';
import { answerSchema, RELEASE_HEADER } from './schemas.ts';

const SUMMARIES: Record<Action, string> = {
  render: 'Render a template',
  validate: "Check a template's syntax",
  dump: "Show a template's syntax tree",
  lint: 'Find likely mistakes in a template',
};

const requestBody: RequestBody<DecodedRequest> = {
  description: "It has either 'template' or 'source'. A field that is null counts as absent",
  mediaTypes: ['application/json'],
  schema: requestSchema.check(z.meta({ id: 'Request' })),
  decode: (bytes, { defaultEnvironment }) => decodeRequest(readJsonBody(bytes), defaultEnvironment),
};

export const ACTION_ROUTES: Route[] = ACTIONS.map((action) =>
  route({
    name: action,
    method: 'POST',
    path: `/v1/${action}`,
    access: 'render',
    summary: SUMMARIES[action],
    body: requestBody,
    replies: {
      200: {
        description: 'The answer. If it has an output, Accept: text/plain gives that alone',
        content: { 'application/json': answerSchema, 'text/plain': z.string() },
      },
      422: jsonReply('The template failed', answerSchema),
    },
    async handle({ body: request, context }, { code, facts }) {
      const node = nodeNeeded(action, request);
      const stored = node === undefined ? undefined : await facts.getNode(node);
      const answerOf =
        action === 'lint'
          ? (await import('../../engine/lint.ts')).lintInEnvironment
          : (engine: Engine, given: DecodedRequest) => perform(engine, action, given, stored);
      const answer = await code.withEngine(request.environment, (engine, release) => ({
        ...answerOf(engine, request),
        release,
      }));
      context.header(RELEASE_HEADER, answer.release);
      if (answer.output === undefined) return context.json(answer, answer.ok ? 200 : 422);
      const supports = ['application/json', 'text/plain'];
      const wanted = accepts(context, { header: 'Accept', supports, default: 'application/json' });
      return wanted === 'text/plain' ? context.text(answer.output) : context.json(answer);
    },
  }),
);
