import * as z from 'zod/mini';
import type { RenderRequest, Subject } from '../engine/request.ts';
import { fail } from '../syntax/diagnostic.ts';
import { Hash } from '../values/hash.ts';
import type { Value } from '../values/value.ts';

export const DEFAULT_ENVIRONMENT = 'production';

const text = (error: string) => z.string({ error });
const name = (pattern: RegExp, error: string) => text(error).check(z.regex(pattern, { error }));

/** Names become file names and storage keys, so neither may hold a separator or start with a dot. */
const nodeName = name(/^\w[\w.-]{0,254}$/, "must be a node's name: up to 255 letters, digits, '.', '-' and '_'");
const environmentName = name(/^\w{1,255}$/, "must be an environment's name: up to 255 letters, digits and '_'");

const fields = {
  template: z.optional(text("must be a string such as 'ntp/ntp.conf.epp'")),
  source: z.optional(text('must be a string of EPP')),
  values: z.optional(
    z.union([z.instanceof(Hash), z.string()], { error: 'must be an object, or a string of Puppet source' }),
  ),
  node: z.optional(nodeName),
  facts: z.optional(z.instanceof(Hash, { error: 'must be an object' })),
  classes: z.optional(z.array(text("must be a class's name"), { error: 'must be an array of class names' })),
  explain: z.optional(z.boolean({ error: 'must be true or false' })),
  environment: z.optional(environmentName),
  format: z.optional(z.enum(['old', 'pn', 'json'], { error: "must be 'old', 'pn' or 'json'" })),
  pretty: z.optional(z.boolean({ error: 'must be true or false' })),
};
const requestSchema = z.object(fields);

/** A checked request. `node` is in lower case. */
export type DecodedRequest = Subject &
  Omit<z.infer<typeof requestSchema>, 'template' | 'source' | 'environment'> & { environment: string };

/** A field that is null counts as absent. */
export function decodeRequest(json: Value): DecodedRequest {
  if (!(json instanceof Hash)) fail('bad-request', 'A request must be a JSON object');
  const given: Record<string, Value> = {};
  for (const [key, value] of json.entries()) {
    if (typeof key !== 'string' || !Object.hasOwn(fields, key)) {
      fail('bad-request', `A request has no field '${key}'`, `The fields are ${Object.keys(fields).join(', ')}.`);
    }
    if (value !== null) given[key] = value;
  }
  const parsed = requestSchema.safeParse(given);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    fail('bad-request', `The field '${path.join('.')}' ${message}`);
  }
  const { template, source, node, environment = DEFAULT_ENVIRONMENT, ...rest } = parsed.data;
  return { ...subjectOf(template, source), ...rest, node: node?.toLowerCase(), environment };
}

function subjectOf(template: string | undefined, source: string | undefined): Subject {
  if (template === undefined) {
    return source === undefined ? fail('bad-request', "A request needs the field 'template' or 'source'") : { source };
  }
  if (source !== undefined) fail('bad-request', "A request takes the field 'template' or 'source', not both");
  return { template };
}

/** The node's name travels apart from its facts, so that no fact can change `$trusted['certname']`. */
export function toRenderRequest(decoded: DecodedRequest, storedFacts: Hash | undefined): RenderRequest {
  const { node, facts, values, classes, explain } = decoded;
  if (node !== undefined && !storedFacts) {
    fail('unknown-node', `There are no facts for the node '${node}'`, "Check its name, or leave 'node' out.");
  }
  return {
    ...('template' in decoded ? { template: decoded.template } : { source: decoded.source }),
    values: values === undefined ? [] : [typeof values === 'string' ? { name: 'values', text: values } : values],
    node,
    classes,
    explain,
    facts: storedFacts && facts ? storedFacts.merge(facts) : (facts ?? storedFacts),
  };
}
