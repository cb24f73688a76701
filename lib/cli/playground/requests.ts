// What the page and the server send to the routes under /playground/.
import * as z from 'zod/mini';
import { readBody } from '../../service/body.ts';
import { environmentName, nodeName } from '../../service/requests.ts';
import { fail } from '../../syntax/diagnostic.ts';

const edited = { environment: environmentName, edits: z.record(z.string(), z.string()) };

export const fleetRequest = z.strictObject(edited);
export const nodeRequest = z.strictObject({ ...edited, node: nodeName, file: z.optional(z.string()) });
export const renderRequest = z.strictObject({
  ...edited,
  /** Without it, `source` is rendered. */
  template: z.optional(z.string()),
  source: z.optional(z.string()),
  values: z.optional(z.string()),
  node: z.optional(nodeName),
  classes: z.array(z.string()),
});
/** `step` names the fleet step that the batch is a part of. */
export const batchRequest = z.strictObject({ ...edited, step: z.string(), now: z.int(), nodes: z.array(z.string()) });

export async function decoded<Schema extends z.ZodMiniType>(
  schema: Schema,
  request: Request,
): Promise<z.output<Schema>> {
  const parsed = schema.safeParse(jsonOf(await readBody(request)));
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  return fail('bad-request', path.length > 0 ? `The field '${path.join('.')}' is wrong: ${message}` : message);
}

/** These bodies hold only text and names, so they need none of the exact readers. */
function jsonOf(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(Buffer.from(bytes).toString());
  } catch {
    return fail('bad-request', 'The body is not JSON');
  }
}
