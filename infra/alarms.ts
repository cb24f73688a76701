import { Duration } from 'aws-cdk-lib';
import { Alarm, ComparisonOperator, type Metric, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { Construct } from 'constructs';

interface AlarmProps {
  readonly metric: Metric;
  /** The highest value that is still healthy. */
  readonly above?: number;
  /** What went wrong and what to do, for whoever gets the notification. */
  readonly description: string;
  readonly topic: ITopic;
}

export function addAlarm(scope: Construct, id: string, { metric, above = 0, description, topic }: AlarmProps): void {
  new Alarm(scope, id, {
    metric: metric.with({ period: Duration.minutes(5) }),
    comparisonOperator: ComparisonOperator.GREATER_THAN_THRESHOLD,
    threshold: above,
    evaluationPeriods: 1,
    // An idle service reports nothing.
    treatMissingData: TreatMissingData.NOT_BREACHING,
    alarmDescription: description,
  }).addAlarmAction(new SnsAction(topic));
}
