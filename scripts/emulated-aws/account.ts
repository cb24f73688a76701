export const REGION = 'us-east-1';
/** The only account that fauxqs knows. */
export const ACCOUNT = '000000000000';

export function arn(service: string, resource: string): string {
  return `arn:aws:${service}:${REGION}:${ACCOUNT}:${resource}`;
}

/** The name at the end of an ARN or a queue's URL. */
export function nameIn(arnOrUrl: string): string {
  return arnOrUrl.replace(/^.*[:/]/, '');
}

/** Signatures are not checked. The access key id only says who is calling. */
export function clientOptions(endpoint: string, caller: string) {
  return { endpoint, region: REGION, credentials: { accessKeyId: caller, secretAccessKey: 'emulated' } };
}

/** The same, for a process. */
export function clientVariables(endpoint: string, caller: string): Record<string, string> {
  const { region, credentials } = clientOptions(endpoint, caller);
  return {
    AWS_ENDPOINT_URL: endpoint,
    AWS_REGION: region,
    AWS_ACCESS_KEY_ID: credentials.accessKeyId,
    AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
    AWS_EC2_METADATA_DISABLED: 'true',
  };
}
