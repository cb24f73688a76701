import { EppError } from '../../syntax/diagnostic.ts';

/** No Error, since a stack trace would cost more than most renders. */
export class Declined {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

/** Leaves the template to Ruby: for all that we are not sure of, and all that would raise there. */
export function decline(reason: string): never {
  throw new Declined(reason);
}

/** A limit ends the request. Any other failure, such as a bad pattern or a full stack, is for Ruby to report. */
export function orDeclined<Result>(work: () => Result): Result | Declined {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Declined) return thrown;
    const isForRuby = thrown instanceof RangeError || (thrown instanceof EppError && thrown.code !== 'limit');
    if (isForRuby) return new Declined(thrown.message);
    throw thrown;
  }
}
