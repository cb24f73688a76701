import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import type { Hash } from '../../../values/hash.ts';

const VALUES = 'Hash[Pattern[/^\\w+$/], Any] values?';
const TEXT = 'Variant[String, Sensitive[String]]';

export const TEMPLATE_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'epp',
    summary:
      "Renders a module's template, which sees the given values and the top scope, but not its caller's variables.",
    example: ["epp('demo/greeting.epp', {'name' => 'web01'})", "'Hello, web01'"],
    overloads: [
      {
        parameters: ['String template', VALUES],
        returns: TEXT,
        body: (call, name: string, values?: Hash) => call.renderTemplate(name, values),
      },
    ],
  },
  {
    name: 'inline_epp',
    summary: "Renders a string as a template, which sees the given values and its caller's variables.",
    example: ["inline_epp('port <%= $port %>', {'port' => 80})", "'port 80'"],
    overloads: [
      {
        parameters: ['String source', VALUES],
        returns: TEXT,
        body: (call, source: string, values?: Hash) => call.renderInline(source, values),
      },
    ],
  },
];
