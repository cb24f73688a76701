// Times a warm render beside Puppet's, in one run. It needs Puppet and the shared workloads.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Engine } from '../lib/engine/engine.ts';
import { readDocument } from '../lib/formats/document.ts';
import { DiskFiles } from '../lib/stores/local/disk-files.ts';
import type { Hash } from '../lib/values/hash.ts';
import { CONFORMANCE } from '../scripts/puppet.ts';
import { medianMicroseconds } from './timing.ts';

const template = resolve(CONFORMANCE, '../bench/backends.epp');
const valuesFile = resolve(CONFORMANCE, '../bench/backends.yaml');
const factsFile = resolve(CONFORMANCE, 'facts/debian-12.example.com.json');
const read = (path: string): Hash => readDocument(readFileSync(path), path) as Hash;

const engine = new Engine({ files: new DiskFiles(), modulepath: [], unconfined: true });
const request = { template, values: [read(valuesFile)], facts: read(factsFile) };
// Taking the byte length makes V8 flatten the string, which is part of the work.
const ours = medianMicroseconds(() => Buffer.byteLength(engine.render(request).output ?? ''));

const rubyArguments = ['bench/puppet.rb', `${CONFORMANCE}/reference.rb`, template, valuesFile, factsFile];
const puppet = JSON.parse(execFileSync('ruby', rubyArguments, { encoding: 'utf8' }));
if (puppet.output !== engine.render(request).output) throw new Error("The output differs from Puppet's");

console.log(`Warm render: Puppet ${puppet.microseconds} µs, eppic ${ours.toFixed(0)} µs`);
console.log(`${(puppet.microseconds / ours).toFixed(0)} times Puppet's speed, with the same bytes`);
