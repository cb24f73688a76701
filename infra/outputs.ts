import { readFileSync } from 'node:fs';

/** What a user needs next, from the file that `cdk deploy --outputs-file` wrote. */
export function describeDeployment(file: string): string {
  const stacks: Record<string, Record<string, string>> = JSON.parse(readFileSync(file, 'utf8'));
  const output = (name: string): string => {
    const value = Object.values(stacks).find((outputs) => name in outputs)?.[name];
    if (value === undefined) throw new Error(`No stack in ${file} has the output ${name}: were both deployed?`);
    return value;
  };
  return [
    `Endpoint:     ${output('Endpoint')}`,
    `Code bucket:  ${output('CodeBucketName')}`,
    `Alarm topic:  ${output('AlarmTopicArn')}`,
  ].join('\n');
}
