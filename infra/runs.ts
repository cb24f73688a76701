import { Duration } from 'aws-cdk-lib';

/** In the data bucket: runs' snapshots, plans and reports. */
export const RUNS_PREFIX = 'runs/';
export const OUTPUTS_PREFIX = 'outputs/';
export const RUN_WORK_TIMEOUT = Duration.seconds(300);
