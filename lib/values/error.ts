import type { Hash } from './hash.ts';
import { ObjectValue } from './object.ts';
import type { Value } from './value.ts';

/** Puppet's Error: a failure as a value, such as the lambda of `get` receives. */
export class ErrorValue extends ObjectValue {
  readonly message: string;

  constructor(message: string, kind: string | null, details: Hash | null, issueCode: string | null) {
    super('Error', { msg: message, kind, details, issue_code: issueCode });
    this.message = message;
  }

  override attribute(name: string): Value | undefined {
    return name === 'message' ? this.message : super.attribute(name);
  }
}
