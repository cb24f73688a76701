// Loads a Lambda bundle, prints its reply to one event and exits: node first-answer.mjs BUNDLE_URL < EVENT
// It is JavaScript, since stripping types would add to the time.
const { readFileSync } = process.getBuiltinModule('node:fs');

const { handler } = await import(process.argv[2]);
const context = { awsRequestId: 'bench', functionName: 'api', getRemainingTimeInMillis: () => 29_000 };
const reply = await handler(JSON.parse(readFileSync(0, 'utf8')), context);
process.stdout.write(`\n${JSON.stringify(reply)}`, () => process.exit());
