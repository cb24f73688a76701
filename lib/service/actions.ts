import type { Engine } from '../engine/engine.ts';
import type { Answer } from '../engine/request.ts';
import { fail } from '../syntax/diagnostic.ts';
import type { Value } from '../values/value.ts';
import type { KnownNode } from './facts/known-node.ts';
import { type DecodedRequest, toRenderRequest } from './requests.ts';

/** Those that concern one template. A compile has other fields, and another answer. */
export const ACTIONS = ['render', 'validate', 'dump', 'lint'] as const;
export type Action = (typeof ACTIONS)[number];

export function decodeAction(value: Value): Action {
  return (
    ACTIONS.find((action) => action === value) ??
    fail('bad-request', `'action' is one of ${ACTIONS.join(', ')}, compile`)
  );
}

/** The node whose stored facts and classification the action needs, if any. */
export function nodeNeeded(action: Action, request: DecodedRequest): string | undefined {
  return action === 'render' ? request.node : undefined;
}

/** What the library, `epp batch` and the HTTP API all do with a request. Lint is apart, so that a cold start need not load it. */
export function perform(
  engine: Engine,
  action: Exclude<Action, 'lint'>,
  request: DecodedRequest,
  known: KnownNode | undefined,
): Answer {
  switch (action) {
    case 'render':
      return engine.render(toRenderRequest(request, known));
    case 'validate':
      return engine.validate(request);
    case 'dump':
      return engine.dump(request, request);
  }
}
