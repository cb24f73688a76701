// A queue's visibility timeout follows from its function's, and the two are in different stacks.
import { Duration } from 'aws-cdk-lib';

export const VALIDATION_TIMEOUT = Duration.seconds(60);
export const RUN_WORK_TIMEOUT = Duration.seconds(300);
