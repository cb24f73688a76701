// Renders different inline templates, and prints the live heap after each step.
// Usage: node --expose-gc inline-templates.ts STEPS TEMPLATES_A_STEP
import { builtLibrary } from '../built.ts';
import { outputOf, requireSameBytes } from '../same-bytes.ts';

const { gc } = globalThis;
if (!gc) throw new Error('Run this with --expose-gc');
const [steps, perStep] = process.argv.slice(2).map(Number);
const epp = (await builtLibrary()).createEpp();

for (let id = 1; id <= steps * perStep; id++) {
  // Its name, type, pattern and format are its own too, since each might be kept in a table.
  const source = `<%- | Integer[0, ${id}] $v${id} | -%><% if "n$v${id}" =~ /^n${id}$/ { %><%= sprintf('${id}:%d', $v${id}) %><% } %>`;
  requireSameBytes({
    'the generator': `${id}:${id}`,
    eppic: outputOf(epp.render({ source, values: new Map([[`v${id}`, id]]) })),
  });
  if (id % perStep > 0) continue;
  gc();
  console.log(process.memoryUsage().heapUsed);
}
