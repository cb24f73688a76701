import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';

function ensureValue(_call: Call, ensure: boolean | string, resource: string | null = null): string {
  const present = ensure === true || ensure === 'present';
  if (resource === 'service') return present ? 'running' : 'stopped';
  if (!present) return 'absent';
  return resource === 'package' ? 'installed' : (resource ?? 'present');
}

export const ENSURE: FunctionDeclaration = {
  name: 'stdlib::ensure',
  summary: "Turns 'present', 'absent' or a Boolean into the value of `ensure` for a kind of resource.",
  example: ["stdlib::ensure('present', 'service')", "'running'"],
  overloads: [
    {
      parameters: [
        "Variant[Boolean, Enum['present', 'absent']] ensure",
        "Optional[Enum['directory', 'link', 'mounted', 'service', 'file', 'package']] resource?",
      ],
      returns: 'String',
      body: ensureValue,
    },
  ],
};
