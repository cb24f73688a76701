import { StoreUnavailable } from '../../lib/service/stores.ts';

const MAX_CAUSES = 3;

export interface Fault {
  readonly name: string;
  readonly code?: string;
  readonly message?: string;
  readonly awsStatus?: number;
  readonly awsRequestId?: string;
  readonly frames?: string[];
  readonly cause?: Fault;
}

interface Details {
  readonly code?: unknown;
  readonly $metadata?: { readonly httpStatusCode?: number; readonly requestId?: string };
}

/** What a log may say of an error. A message can quote a secret, except a store's own, which names only a key. */
export function describeFault(error: unknown, causes = MAX_CAUSES): Fault {
  if (!(error instanceof Error)) return { name: typeof error };
  const { code, $metadata } = error as Details;
  return {
    name: error.name,
    code: typeof code === 'string' ? code : undefined,
    message: error instanceof StoreUnavailable ? error.message : undefined,
    awsStatus: $metadata?.httpStatusCode,
    awsRequestId: $metadata?.requestId,
    frames: framesOf(error),
    cause: error.cause !== undefined && causes > 0 ? describeFault(error.cause, causes - 1) : undefined,
  };
}

/** A stack starts with the message, whose lines may look like frames. */
function framesOf({ stack = '', message }: Error): string[] | undefined {
  const start = stack.indexOf(`${message}\n    at `);
  if (start < 0) return undefined;
  const [, ...frames] = stack.slice(start + message.length).split('\n    at ');
  return frames;
}
