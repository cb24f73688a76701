// What a user of the package might write.

/** Strict, with every declaration checked, and with neither Node's types nor the DOM's. */
export const COMPILER_OPTIONS = {
  strict: true,
  exactOptionalPropertyTypes: true,
  skipLibCheck: false,
  module: 'nodenext',
  target: 'es2022',
  lib: ['es2022'],
  types: [],
};

export const LIBRARY_PROGRAM = `
import { createEpp, float } from 'eppic';
declare const console: { log(text: string): void };

const epp = createEpp({ functions: { 'site::half': (number: number) => float(number / 2) } });
const answer = epp.render({ source: '<%= site::half($n) %>', values: { n: 4 } });
console.log(answer.ok ? answer.output.trim() : answer.diagnostics[0].message);
// @ts-expect-error: a request needs a template or a source
epp.render({});
`;

/** It needs each of the packages that are loaded on demand: for YAML, regular expressions and bcrypt. */
export const DEMANDING_TEMPLATE = [
  "<%= parseyaml('a: [7]')['a'][0] %>",
  "<%= 'née' =~ /(?i)\\p{Alpha}++(?<!x)\\z/ %>",
  "<%= pw_hash('secret', 'bcrypt', '04$abcdefghijklmnopqrstuu').length %>",
].join(' ');
export const DEMANDING_OUTPUT = '7 true 60';

export const CDK_PROGRAM = `
import { App, Stack } from 'aws-cdk-lib';
import { EppicService, EppicStorage } from 'eppic/cdk';

const app = new App({ outdir: 'cdk.out' });
const stack = new Stack(app, 'Templates');
new EppicService(stack, 'Service', { storage: new EppicStorage(stack, 'Storage'), engine: { limits: { steps: 1000 } } });
app.synth();
`;
