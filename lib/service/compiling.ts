// What the library, `epp batch` and the HTTP API all do with a request to compile.
import * as z from 'zod/mini';
import { fileJson, resourceJson } from '../catalog/json/answer-json.ts';
import { layClassification } from '../engine/classification.ts';
import type { Engine } from '../engine/engine.ts';
import { diagnose } from '../engine/failure.ts';
import type { Classification, CompileRequest } from '../engine/request.ts';
import { trustedData } from '../runtime/trusted.ts';
import { type Diagnostic, fail } from '../syntax/diagnostic.ts';
import { budget } from '../values/budget.ts';
import { Hash } from '../values/hash.ts';
import type { Value } from '../values/value.ts';
import { checkClassification, classificationSchema } from './facts/classification.ts';
import type { KnownNode } from './facts/known-node.ts';
import { decodeFields, factsOf, optional, requestSchema, text } from './requests.ts';

const { node, facts, server_facts } = requestSchema.shape;

export const compileRequestSchema = z.strictObject({
  node,
  facts,
  server_facts,
  ...classificationSchema.shape,
  manifest: optional(
    text('must be a string of Puppet source'),
    "Source to use in place of the environment's main manifest",
  ),
});

/** A checked request. `node` is in lower case. */
export type CompileFields = z.infer<typeof compileRequestSchema>;

/** `catalog` has the answer's `resources` and `files`, in the form that the caller asked for. */
export type CompileReply<Form> = { readonly diagnostics: Diagnostic[] } & (
  | { readonly ok: true; readonly catalog: Form }
  | { readonly ok: false }
);

/** Each entry is converted as it is made, so that a large catalog is never held in one more form. */
export type AnswerLists = <Entry>(convert: (entry: Hash) => Entry) => { resources: Entry[]; files: Entry[] };

export function asOneValue(lists: AnswerLists): Hash {
  return Hash.of(lists((entry) => entry));
}

/** A field that is null counts as absent. */
export function decodeCompileRequest(json: Value): CompileFields {
  if (!(json instanceof Hash)) fail('bad-request', 'A request must be a JSON object');
  const fields = decodeFields(compileRequestSchema, json, { code: 'bad-request', noun: 'A request to compile' });
  checkClassification(fields);
  return { ...fields, node: fields.node?.toLowerCase() };
}

/** Lays the request's own fields over what a classifier says, and that over what is stored of the node. */
export function planCompile(
  fields: CompileFields,
  known: KnownNode | undefined,
  classify?: (certname: string) => Classification,
): { environment: string | undefined; request: CompileRequest } {
  const { node, server_facts: serverFacts, manifest } = fields;
  const facts = factsOf(node, known, fields.facts);
  let under = known?.classification;
  if (classify) {
    const { trusted } = layClassification(under, fields);
    const certname = trustedData(node ?? facts?.get('clientcert'), trusted).get('certname');
    if (typeof certname !== 'string')
      fail('bad-request', "The classifier needs a node's name", "Give the field 'node'.");
    under = layClassification(under, classify(certname));
  }
  const { environment, ...classification } = layClassification(under, fields);
  return { environment, request: { node, facts, serverFacts, manifest, ...classification } };
}

/** Values that share their parts are far larger once written, so `write` is held to the limits too. */
export function replyToCompile<Form>(
  engine: Engine,
  request: CompileRequest,
  write: (catalog: AnswerLists) => Form,
): CompileReply<Form> {
  const { catalog, files = [], diagnostics } = engine.compile(request);
  if (!catalog) return { ok: false, diagnostics };
  try {
    const lists: AnswerLists = (convert) => ({
      resources: catalog.resources.map((resource) => convert(resourceJson(resource))),
      files: files.map((file) => convert(fileJson(file))),
    });
    const written = budget.run(engine.limits, () => write(lists));
    return { ok: true, catalog: written, diagnostics };
  } catch (thrown) {
    return { ok: false, diagnostics: [...diagnostics, diagnose(thrown)] };
  }
}

/** The answer's JSON, of a reply whose catalog `writeJson` wrote. */
export function compileAnswerText(reply: CompileReply<string> & { readonly release?: string }): string {
  const [before, after] = aroundCatalog(reply);
  return `${before}${reply.ok ? reply.catalog.slice(1, -1) : ''}${after}`;
}

/** The answer's JSON before and after the members of its catalog. */
export function aroundCatalog(reply: CompileReply<unknown> & { readonly release?: string }): [string, string] {
  const release = reply.release === undefined ? '' : `,"release":${JSON.stringify(reply.release)}`;
  return [`{"ok":${reply.ok}${reply.ok ? ',' : ''}`, `,"diagnostics":${JSON.stringify(reply.diagnostics)}${release}}`];
}
