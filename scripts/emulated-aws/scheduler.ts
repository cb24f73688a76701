import { randomUUID } from 'node:crypto';
import { SendMessageCommand, type SQSClient } from '@aws-sdk/client-sqs';
import { Cron } from 'croner';
import { nameIn } from './account.ts';
import { queueUrl, type Resource } from './deployment.ts';
import { type EmulatedFunction, functionAt } from './lambda.ts';

export interface Schedule {
  readonly ScheduleExpression: string;
  readonly Target: { Arn: string; Input?: string };
}

interface Targets {
  readonly functions: EmulatedFunction[];
  readonly sqs: SQSClient;
  readonly endpoint: string;
}

const EACH_MINUTE = 'cron(* * * * ? *)';

/** Fires the schedule by the clock, until the function that it returns is called. */
export function followClock(schedule: Resource<Schedule>, targets: Targets): () => void {
  const { ScheduleExpression } = schedule.properties;
  if (ScheduleExpression !== EACH_MINUTE) throw new Error(`The schedule ${ScheduleExpression} is not emulated`);
  const clock = new Cron('* * * * *', () =>
    fire(schedule, new Date(new Date().setUTCSeconds(0, 0)), targets).catch((error: Error) =>
      console.error(`The schedule ${schedule.name} failed: ${error.message}`),
    ),
  );
  return () => clock.stop();
}

/** Sends the schedule's input to its function or queue, as EventBridge Scheduler would at `time`. */
export async function fire(
  schedule: Resource<Schedule>,
  time: Date,
  { functions, sqs, endpoint }: Targets,
): Promise<void> {
  const { Arn, Input = '{}' } = schedule.properties.Target;
  const input = Input.replaceAll('<aws.scheduler.scheduled-time>', time.toISOString().replace(/\.\d+Z$/, 'Z'))
    .replaceAll('<aws.scheduler.schedule-arn>', schedule.arn)
    .replaceAll('<aws.scheduler.execution-id>', randomUUID())
    .replaceAll('<aws.scheduler.attempt-number>', '1');
  if (Arn.startsWith('arn:aws:sqs:')) {
    await sqs.send(new SendMessageCommand({ QueueUrl: queueUrl(endpoint, nameIn(Arn)), MessageBody: input }));
  } else {
    await functionAt(functions, Arn).invoke(JSON.parse(input));
  }
}
