import { ACCOUNT, arn, REGION } from './account.ts';

export interface Template {
  readonly Resources: Record<string, Declaration>;
  readonly Outputs?: Record<string, { Value: unknown; Export?: { Name: string } }>;
}

interface Declaration {
  readonly Type: string;
  readonly Properties?: Record<string, unknown>;
  readonly Metadata?: Record<string, string>;
}

export interface Resource<Properties> {
  /** The physical name. */
  readonly name: string;
  readonly arn: string;
  readonly properties: Properties;
  readonly metadata: Record<string, string>;
}

export interface Endpoints {
  readonly aws: string;
  readonly api: string;
}

const MAX_BUCKET_NAME = 63;
const NAME_PROPERTIES: Record<string, string> = {
  'AWS::S3::Bucket': 'BucketName',
  'AWS::SQS::Queue': 'QueueName',
  'AWS::SNS::Topic': 'TopicName',
  'AWS::DynamoDB::Table': 'TableName',
  'AWS::Lambda::Function': 'FunctionName',
  'AWS::Scheduler::Schedule': 'Name',
};
const ARN_PREFIXES: Record<string, string> = {
  'AWS::DynamoDB::Table': 'table/',
  'AWS::Lambda::Function': 'function:',
  'AWS::IAM::Role': 'role/',
};
const PSEUDO_PARAMETERS: Record<string, string | undefined> = {
  'AWS::Region': REGION,
  'AWS::AccountId': ACCOUNT,
  'AWS::Partition': 'aws',
  'AWS::URLSuffix': 'invalid',
  'AWS::NoValue': undefined,
};

/** CloudFormation's part: names the resources of some stacks, and resolves their references to each other. */
export class Deployment {
  readonly #templates: ReadonlyMap<string, Template>;
  readonly #endpoints: Endpoints;

  constructor(templates: ReadonlyMap<string, Template>, endpoints: Endpoints) {
    this.#templates = templates;
    this.#endpoints = endpoints;
  }

  get types(): Set<string> {
    const declarations = [...this.#templates.values()].flatMap(({ Resources }) => Object.values(Resources));
    return new Set(declarations.map(({ Type }) => Type));
  }

  /** The outputs of all the stacks. */
  get outputs(): Record<string, string> {
    return Object.fromEntries(
      [...this.#templates].flatMap(([stack, { Outputs = {} }]) =>
        Object.entries(Outputs).map(([name, { Value }]) => [name, String(this.#resolve(stack, Value))]),
      ),
    );
  }

  all<Properties>(type: string): Resource<Properties>[] {
    return [...this.#templates].flatMap(([stack, { Resources }]) =>
      Object.entries(Resources)
        .filter(([, { Type }]) => Type === type)
        .map(([id, { Properties = {}, Metadata = {} }]) => ({
          ...this.#identify(stack, id),
          properties: this.#resolve(stack, Properties) as Properties,
          metadata: Metadata,
        })),
    );
  }

  #identify(stack: string, id: string): { type: string; name: string; arn: string } {
    const declaration = this.#templates.get(stack)?.Resources[id];
    if (!declaration) throw new Error(`The stack ${stack} has no resource ${id}`);
    const { Type: type, Properties = {} } = declaration;
    const suffix = Properties.FifoQueue || Properties.FifoTopic ? '.fifo' : '';
    const name = String(this.#resolve(stack, Properties[NAME_PROPERTIES[type]]) ?? `${stack}-${id}${suffix}`);
    if (type === 'AWS::S3::Bucket') {
      const bucket = name.toLowerCase().slice(-MAX_BUCKET_NAME);
      return { type, name: bucket, arn: `arn:aws:s3:::${bucket}` };
    }
    return { type, name, arn: arn(type.split('::')[1].toLowerCase(), `${ARN_PREFIXES[type] ?? ''}${name}`) };
  }

  #resolve(stack: string, value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.#resolve(stack, item));
    const entries = Object.entries(value).map(([key, item]) => [key, this.#resolve(stack, item)] as const);
    const isCall = entries.length === 1 && /^(Ref$|Fn::)/.test(entries[0][0]);
    return isCall ? this.#call(stack, ...entries[0]) : Object.fromEntries(entries);
  }

  #call(stack: string, intrinsic: string, argument: unknown): unknown {
    const [first, second] = Array.isArray(argument) ? argument : [argument];
    switch (intrinsic) {
      case 'Ref':
        return this.#reference(stack, first);
      case 'Fn::GetAtt':
        return this.#attribute(stack, first, second);
      case 'Fn::Join':
        return second.join(first);
      case 'Fn::Split':
        return second.split(first);
      case 'Fn::Select':
        return second[first];
      case 'Fn::Sub':
        return first.replace(/\$\{(.+?)\}/g, (_: string, id: string) => second?.[id] ?? this.#reference(stack, id));
      case 'Fn::ImportValue':
        return this.#import(first);
      case 'Fn::GetStackOutput':
        return this.#resolve(first.StackName, this.#templates.get(first.StackName)?.Outputs?.[first.OutputName].Value);
      default:
        throw new Error(`The stack ${stack} uses ${intrinsic}, which is not emulated`);
    }
  }

  #reference(stack: string, id: string): string | undefined {
    if (id === 'AWS::StackName') return stack;
    if (id in PSEUDO_PARAMETERS) return PSEUDO_PARAMETERS[id];
    const { type, name, arn } = this.#identify(stack, id);
    if (type === 'AWS::SQS::Queue') return queueUrl(this.#endpoints.aws, name);
    return type === 'AWS::SNS::Topic' ? arn : name;
  }

  #attribute(stack: string, id: string, attribute: string): string {
    const { type, name, arn } = this.#identify(stack, id);
    if (attribute === 'Arn' || attribute === 'TopicArn') return arn;
    if (attribute === NAME_PROPERTIES[type]) return name;
    if (attribute === 'QueueUrl') return queueUrl(this.#endpoints.aws, name);
    if (attribute === 'ApiEndpoint') return this.#endpoints.api;
    throw new Error(`The attribute ${attribute} of ${type} is not emulated`);
  }

  #import(name: string): unknown {
    for (const [stack, { Outputs = {} }] of this.#templates) {
      const output = Object.values(Outputs).find(({ Export }) => Export?.Name === name);
      if (output) return this.#resolve(stack, output.Value);
    }
    throw new Error(`No stack exports ${name}`);
  }
}

export function queueUrl(endpoint: string, queue: string): string {
  return `${endpoint}/${ACCOUNT}/${queue}`;
}
