import { Logger } from '@aws-lambda-powertools/logger';
import { Metrics } from '@aws-lambda-powertools/metrics';

const serviceName = 'eppic';

/** JSON lines. Give it names, codes and counts: never a body, a value or an error's message. */
export const logger = new Logger({ serviceName });

/** CloudWatch's embedded metric format, with the dimension `service`. */
export const metrics = new Metrics({ namespace: 'Eppic', serviceName });
