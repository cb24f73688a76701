import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { currentTime } from '../../../values/time/clock.ts';
import { SECOND } from '../../../values/time/units.ts';

export const TIME: FunctionDeclaration = {
  name: 'stdlib::time',
  aliases: ['time'],
  summary: 'Gives the whole seconds since 1970, which are the same in every time zone.',
  example: ['stdlib::time() > 1700000000', 'true'],
  overloads: [
    { parameters: ['Optional[String] zone?'], returns: 'Integer', body: () => Number(currentTime() / SECOND) },
  ],
};
