import * as z from 'zod/mini';
import { jsonReply, type Route, route } from './route.ts';

export const META_ROUTES: Route[] = [
  route({
    name: 'getOpenApi',
    method: 'GET',
    path: '/v1/openapi.json',
    access: 'render',
    summary: 'Describe this API',
    replies: { 200: jsonReply('An OpenAPI 3.1 document', z.looseObject({ openapi: z.string() })) },
    async handle({ context }) {
      // Loaded on demand: it imports the table that this route is in, and few processes need it.
      const { openApiDocument } = await import('../openapi.ts');
      return context.json(openApiDocument());
    },
  }),
];
