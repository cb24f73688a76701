import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import type { Severity } from '../../../syntax/diagnostic.ts';
import { joinTexts, toText } from '../../../values/text.ts';
import type { Value } from '../../../values/value.ts';

// Puppet's levels above `warning` don't fail a render, so here they are warnings too.
const LEVELS: Readonly<Record<string, Severity>> = {
  debug: 'debug',
  info: 'info',
  notice: 'notice',
  warning: 'warning',
  err: 'warning',
  alert: 'warning',
  crit: 'warning',
  emerg: 'warning',
};

export const LOGGING_FUNCTIONS: readonly FunctionDeclaration[] = Object.entries(LEVELS).map(([name, severity]) => ({
  name,
  summary: `Logs a message, which eppic reports as a diagnostic with the severity \`${severity}\`.`,
  example: [`${name}('port is', 80)`, 'undef'],
  overloads: [
    {
      parameters: ['Any ...values'],
      returns: 'Undef',
      body: (call, ...values: Value[]) => {
        call.log(severity, joinTexts(values, toText, ' '));
        return null;
      },
    },
  ],
}));
