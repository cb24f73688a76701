import * as z from 'zod/mini';
import { writeJson } from '../../formats/json/write.ts';
import { readJsonBody } from '../body.ts';
import {
  asOneValue,
  compileAnswerText,
  compileRequestSchema,
  decodeCompileRequest,
  planCompile,
  replyToCompile,
} from '../compiling.ts';
import { DEFAULT_ENVIRONMENT, optional } from '../requests.ts';
import { jsonReply, type Route, route } from './route.ts';
import { diagnosticSchema, RELEASE_HEADER, releaseField } from './schemas.ts';

const resourceSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    exported: z.nullable(z.boolean()),
    parameters: z.looseObject({}).check(z.describe("In Puppet's rich-data JSON, without those that are undef")),
    sensitive_parameters: z.array(z.string()).check(z.describe('The parameters whose values are secrets')),
    tags: z.array(z.string()),
    file: optional(z.string(), 'Where it is declared'),
    line: z.optional(z.int()),
  })
  .check(z.meta({ id: 'Resource' }));

const fileSchema = z
  .object({
    path: z.string(),
    resource: z.string().check(z.describe('Such as File[/etc/motd]')),
    sensitive: z.boolean().check(z.describe('The bytes hold a secret')),
    content: optional(z.string(), 'The bytes, when they are UTF-8'),
    base64: optional(z.string(), 'Any other bytes'),
    unknown: optional(z.string(), "Why the bytes can't be known"),
  })
  .check(z.meta({ id: 'ManagedFile' }));

const replySchema = z
  .object({
    ok: z.boolean(),
    resources: optional(z.array(resourceSchema), 'Absent on failure'),
    files: optional(z.array(fileSchema), 'Absent on failure'),
    diagnostics: z.array(diagnosticSchema),
    release: releaseField,
  })
  .check(z.meta({ id: 'CompileAnswer' }));

export const COMPILE_ROUTE: Route = route({
  name: 'compile',
  method: 'POST',
  path: '/v1/compile',
  access: 'render',
  summary: "Compile a node's resources and files",
  body: {
    description:
      "Its fields are laid over the node's stored facts and classification. One that is null counts as absent",
    mediaTypes: ['application/json'],
    schema: compileRequestSchema.check(z.meta({ id: 'CompileRequest' })),
    decode: (bytes) => decodeCompileRequest(readJsonBody(bytes)),
  },
  replies: { 200: jsonReply('The answer', replySchema), 422: jsonReply('The compile failed', replySchema) },
  async handle({ body: fields, context }, { code, facts, defaultEnvironment = DEFAULT_ENVIRONMENT }) {
    const known = fields.node === undefined ? undefined : await facts.getNode(fields.node);
    const { environment = defaultEnvironment, request } = planCompile(fields, known);
    const reply = await code.withEngine(environment, (engine, release) => ({
      ...replyToCompile(engine, request, (lists) => writeJson(asOneValue(lists))),
      release,
    }));
    context.header(RELEASE_HEADER, reply.release);
    return context.body(compileAnswerText(reply), reply.ok ? 200 : 422, { 'content-type': 'application/json' });
  },
});
