import { STATUS_CODES } from 'node:http';
import { EppError } from '../../syntax/diagnostic.ts';

export interface Reply {
  readonly status: number;
  readonly text: string;
}

/** The body's fields, or none when it is no JSON object. Not for facts or values, which need `readJson`. */
export function fieldsOf({ text }: Reply): Readonly<Record<string, unknown>> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

export function strangeReply(what: string): EppError {
  return new EppError('bad-reply', `The reply to ${what} is not one that eppic's service gives`, {
    hint: "Check the endpoint's URL.",
  });
}

function textOf(field: unknown): string | undefined {
  return typeof field === 'string' ? field : undefined;
}

/** The error in a problem document, or in a reply that API Gateway or a proxy made up. */
export function errorIn(reply: Reply, what: string): EppError {
  const fields = fieldsOf(reply);
  const code = textOf(fields.code);
  const detail = textOf(fields.detail);
  if (code && detail) return new EppError(code, detail, { hint: textOf(fields.hint) });

  // After its first line, a message about a wrong signature quotes the request with its session token.
  const said = textOf(fields.message ?? fields.Message)?.split('\n')[0];
  const reason = `${reply.status} ${said ?? STATUS_CODES[reply.status] ?? ''}`.trim();
  if (reply.status === 401 || reply.status === 403) {
    return new EppError('forbidden', `The service refused ${what}: ${reason}`, {
      hint: "Check that your AWS credentials are current, and allow execute-api:Invoke on this route in the service's region.",
    });
  }
  if (isPassing(reply.status)) {
    return new EppError('unavailable', `The service could not answer ${what}: ${reason}`, { hint: 'Try again later.' });
  }
  return new EppError('bad-reply', `The reply to ${what} was ${reason}`, { hint: "Check the endpoint's URL." });
}

/** Whether asking again may work. */
export function isPassing(status: number): boolean {
  return status === 429 || status >= 500;
}
