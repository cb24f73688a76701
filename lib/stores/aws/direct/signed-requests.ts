import { createHmac } from 'node:crypto';
import { digest } from '../../digest.ts';

/** The regions whose endpoints end in amazonaws.com. */
const USUAL_REGION = /^(af|ap|ca|eu|il|me|mx|sa|us)-[a-z]+-\d+$/;
/** Settings that only the SDK knows how to follow. */
const SDK_SETTING =
  /^AWS_(ENDPOINT_URL_|IGNORE_CONFIGURED_|USE_FIPS_|USE_DUALSTACK_|PROFILE$|CONFIG_FILE$|MAX_ATTEMPTS$)/;

export interface Call {
  readonly service: 's3' | 'dynamodb';
  readonly bucket?: string;
  readonly key?: string;
  readonly query?: Readonly<Record<string, string>>;
  /** With names in lower case. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Makes it a POST. */
  readonly body?: string;
}

export interface SignedRequest {
  readonly origin: URL;
  readonly method: string;
  readonly path: string;
  readonly headers: Record<string, string>;
  readonly body?: string;
}

/** Whether the environment is the plain one that Lambda gives, which is all that `sign` reads. */
export function canSign(env: NodeJS.ProcessEnv): boolean {
  const hasKeys = Boolean(env.AWS_ACCESS_KEY_ID && env.AWS_SECRET_ACCESS_KEY);
  return hasKeys && USUAL_REGION.test(env.AWS_REGION ?? '') && !Object.keys(env).some((name) => SDK_SETTING.test(name));
}

/** Signature Version 4. The SDK's signer would bring much of the SDK with it. */
export function sign(call: Call, env: NodeJS.ProcessEnv = process.env, date = new Date()): SignedRequest {
  const { origin, path } = addressOf(call, env);
  const method = call.body === undefined ? 'GET' : 'POST';
  const time = date.toISOString().replace(/[-:]|\.\d+/g, '');
  const payload = digest('sha256', call.body ?? '');
  const headers: Record<string, string> = {
    ...call.headers,
    host: origin.host,
    'x-amz-content-sha256': payload,
    'x-amz-date': time,
    ...(env.AWS_SESSION_TOKEN && { 'x-amz-security-token': env.AWS_SESSION_TOKEN }),
  };
  const { query: parameters = {} } = call;
  const query = Object.keys(parameters)
    .sort()
    .map((name) => `${name}=${encode(parameters[name])}`)
    .join('&');
  const names = Object.keys(headers).sort();
  const lines = names.map((name) => `${name}:${headers[name]}`);
  const canonical = [method, path, query, ...lines, '', names.join(';'), payload].join('\n');
  const scope = [time.slice(0, 8), `${env.AWS_REGION}`, call.service, 'aws4_request'];
  const statement = ['AWS4-HMAC-SHA256', time, scope.join('/'), digest('sha256', canonical)].join('\n');
  const signature = [...scope, statement].reduce(hmac, Buffer.from(`AWS4${env.AWS_SECRET_ACCESS_KEY}`)).toString('hex');
  const credential = [env.AWS_ACCESS_KEY_ID, ...scope].join('/');
  headers.authorization = `AWS4-HMAC-SHA256 Credential=${credential}, SignedHeaders=${names.join(';')}, Signature=${signature}`;
  return { origin, method, path: query ? `${path}?${query}` : path, headers, body: call.body };
}

function addressOf({ service, bucket, key = '' }: Call, env: NodeJS.ProcessEnv): { origin: URL; path: string } {
  const path = `/${key.split('/').map(encode).join('/')}`;
  const origin = new URL(env.AWS_ENDPOINT_URL || `https://${service}.${env.AWS_REGION}.amazonaws.com`);
  if (bucket === undefined) return { origin, path };
  // S3's certificate does not cover a bucket whose name has a dot.
  if (env.AWS_ENDPOINT_URL || bucket.includes('.')) return { origin, path: `/${bucket}${path}` };
  return { origin: new URL(`https://${bucket}.${origin.host}`), path };
}

function encode(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

function hmac(key: Buffer, text: string): Buffer {
  return createHmac('sha256', key).update(text).digest();
}
