import type { FunctionDeclaration } from '../../../runtime/declaration.ts';

export const HAS_FUNCTION: FunctionDeclaration = {
  name: 'stdlib::has_function',
  summary: 'Tells whether there is a function of that name, built in or in a module.',
  example: ["['join', 'demo::factorial', 'nope'].map |$name| { stdlib::has_function($name) }", '[true, true, false]'],
  overloads: [
    { parameters: ['String[1] name'], returns: 'Boolean', body: (call, name: string) => call.hasFunction(name) },
  ],
};
