import { arn, nameIn } from './account.ts';

/** One right that IAM would check. `context` holds the values of condition keys. */
export interface Permission {
  readonly action: string;
  readonly resource: string;
  readonly context?: Record<string, string[]>;
}

/** One request to AWS. */
export interface Call {
  /** The access key id, which for a function is its name. */
  readonly caller: string;
  /** Such as `s3:HeadObject`. One that is not known here needs a right of that name, which no role has. */
  readonly operation: string;
  readonly needs: Permission[];
}

type Operation = Omit<Call, 'caller'>;
type Item = Record<string, Record<string, string>>;

interface TableRequest {
  readonly TableName: string;
  readonly IndexName?: string;
  readonly Key?: Item;
  readonly Item?: Item;
  readonly KeyConditionExpression?: string;
  readonly ExpressionAttributeNames?: Record<string, string>;
  readonly ExpressionAttributeValues?: Item;
  readonly RequestItems?: Record<
    string,
    { Keys: Item[] } | { PutRequest?: { Item: Item }; DeleteRequest?: { Key: Item } }[]
  >;
}

/** The name of the partition key of each table and index, by ARN. */
export type PartitionKeys = ReadonlyMap<string, string>;

const OBJECT_OPERATIONS: Record<string, [operation: string, action: string]> = {
  GET: ['GetObject', 'GetObject'],
  HEAD: ['HeadObject', 'GetObject'],
  PUT: ['PutObject', 'PutObject'],
  DELETE: ['DeleteObject', 'DeleteObject'],
};
const PLAIN_PARAMETER = /^(x-|response-)/i;

export function describeCall(request: Request, body: Buffer, partitionKeys: PartitionKeys): Call {
  const url = new URL(request.url);
  // A presigned link acts with the rights of whoever signed it.
  const credential =
    url.searchParams.get('X-Amz-Credential') ??
    /Credential=(\S+)/.exec(request.headers.get('authorization') ?? '')?.[1];
  const [caller, , , service] = credential?.split('/') ?? ['anonymous'];
  const target = request.headers.get('x-amz-target')?.split('.')[1] ?? '';
  switch (service) {
    case 'dynamodb':
      return { caller, ...tableOperation(target, JSON.parse(body.toString()), partitionKeys) };
    case 'sqs': {
      const { QueueUrl = '', QueueName = nameIn(QueueUrl) } = JSON.parse(body.toString());
      return { caller, ...messageOperation(`sqs:${target}`, arn('sqs', QueueName)) };
    }
    case 'sns': {
      const form = new URLSearchParams(body.toString());
      return { caller, ...messageOperation(`sns:${form.get('Action')}`, form.get('TopicArn') ?? '*') };
    }
    default:
      return { caller, ...bucketOperation(request, url, body) };
  }
}

/** S3 admits that a key is missing only to those who may list the bucket. The others get 403. */
export function needsOfMissingKey({ operation, needs }: Call): Permission[] {
  if (operation !== 's3:GetObject' && operation !== 's3:HeadObject') return [];
  return [{ action: 's3:ListBucket', resource: needs[0].resource.split('/')[0] }];
}

function messageOperation(operation: string, resource: string): Operation {
  return { operation, needs: [{ action: operation.replace(/Batch$/, ''), resource }] };
}

function bucketOperation({ method, headers }: Request, { pathname, searchParams }: URL, body: Buffer): Operation {
  const path = decodeURIComponent(pathname.slice(1)).replace(/^([^/]*)\/$/, '$1');
  const resource = `arn:aws:s3:::${path}`;
  if (searchParams.has('list-type')) {
    const context = { 's3:prefix': searchParams.getAll('prefix') };
    return { operation: 's3:ListObjectsV2', needs: [{ action: 's3:ListBucket', resource, context }] };
  }
  if (searchParams.has('delete')) {
    const keys = [...body.toString().matchAll(/<Key>(.*?)<\/Key>/gs)];
    const needs = keys.map(([, key]) => ({ action: 's3:DeleteObject', resource: `${resource}/${key}` }));
    return { operation: 's3:DeleteObjects', needs };
  }
  const subresources = [...searchParams.keys()].filter((name) => !PLAIN_PARAMETER.test(name));
  const isPlain = path.includes('/') && subresources.length === 0 && method in OBJECT_OPERATIONS;
  const unknown = `${method}?${subresources.join('&')}`;
  const [operation, action] = isPlain ? OBJECT_OPERATIONS[method] : [unknown, unknown];
  const needs = [{ action: `s3:${action}`, resource }];
  const source = headers.get('x-amz-copy-source');
  if (source === null) return { operation: `s3:${operation}`, needs };
  const read = { action: 's3:GetObject', resource: `arn:aws:s3:::${decodeURIComponent(source).replace(/^\//, '')}` };
  return { operation: 's3:CopyObject', needs: [...needs, read] };
}

function tableOperation(name: string, request: TableRequest, partitionKeys: PartitionKeys): Operation {
  const action = `dynamodb:${name}`;
  const need = (table: string, items: (Item | undefined)[]): Permission => {
    const resource = arn('dynamodb', `table/${table}`);
    const keys = items.flatMap((item) => Object.values(item?.[partitionKeys.get(resource) ?? ''] ?? {}));
    return { action, resource, context: { 'dynamodb:LeadingKeys': keys } };
  };
  const { TableName, IndexName, RequestItems } = request;
  if (!RequestItems) {
    const table = IndexName ? `${TableName}/index/${IndexName}` : TableName;
    return { operation: action, needs: [need(table, [request.Key ?? request.Item ?? queriedKey(request)])] };
  }
  const needs = Object.entries(RequestItems).map(([table, batch]) =>
    need(
      table,
      'Keys' in batch ? batch.Keys : batch.map((write) => write.PutRequest?.Item ?? write.DeleteRequest?.Key),
    ),
  );
  return { operation: action, needs };
}

function queriedKey({ KeyConditionExpression = '', ...request }: TableRequest): Item {
  return Object.fromEntries(
    [...KeyConditionExpression.matchAll(/(#?\w+)\s*=\s*(:\w+)/g)].map(([, name, value]) => [
      request.ExpressionAttributeNames?.[name] ?? name,
      request.ExpressionAttributeValues?.[value] ?? {},
    ]),
  );
}
