import { scanf } from '../../../formats/printf/scanf.ts';
import type { FunctionDeclaration } from '../../../runtime/declaration.ts';

export const SCANF: FunctionDeclaration = {
  name: 'scanf',
  summary:
    'Reads values from a string by a format, and gives those that it could read, or what a lambda makes of them.',
  example: ["scanf('eth0 1500', '%s %d')", "['eth0', 1500]"],
  overloads: [
    {
      parameters: ['String text', 'String format'],
      block: { arity: [1], optional: true },
      returns: 'Any',
      body: (call, text: string, format: string) => {
        const values = scanf(text, format);
        return call.hasBlock ? call.block.call1(values) : values;
      },
    },
  ],
};
