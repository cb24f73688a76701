import { join } from 'node:path';
import { CfnOutput, Duration, RemovalPolicy, Stack, type StackProps } from 'aws-cdk-lib';
import { HttpApi, HttpMethod } from 'aws-cdk-lib/aws-apigatewayv2';
import { HttpIamAuthorizer } from 'aws-cdk-lib/aws-apigatewayv2-authorizers';
import { HttpLambdaIntegration } from 'aws-cdk-lib/aws-apigatewayv2-integrations';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { Architecture, Code, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { Construct } from 'constructs';
import type { EngineSettings } from '../lib/engine/engine.ts';
import { ACTIONS } from '../lib/service/actions.ts';

export interface ApiStackProps extends StackProps {
  readonly codeBucket: IBucket;
  readonly table: ITable;
  /** The folder of bundled handlers. */
  readonly bundles: string;
  readonly engine?: EngineSettings;
}

/** The HTTP API and its function. It holds no data, so it can be destroyed and deployed again. */
export class ApiStack extends Stack {
  constructor(scope: Construct, id: string, { codeBucket, table, bundles, engine = {}, ...props }: ApiStackProps) {
    super(scope, id, props);

    const handler = new LambdaFunction(this, 'Handler', {
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      code: Code.fromAsset(join(bundles, 'api')),
      handler: 'index.handler',
      // One whole vCPU: rendering is single-threaded and bound by it.
      memorySize: 1769,
      timeout: Duration.seconds(29),
      environment: {
        EPP_CODE_BUCKET: codeBucket.bucketName,
        EPP_TABLE: table.tableName,
        EPP_ENGINE_SETTINGS: JSON.stringify(engine),
      },
      logGroup: new LogGroup(this, 'HandlerLogs', {
        retention: RetentionDays.THREE_MONTHS,
        removalPolicy: RemovalPolicy.DESTROY,
      }),
    });
    const allow = (action: string, resource: string) =>
      handler.addToRolePolicy(new PolicyStatement({ actions: [action], resources: [resource] }));
    allow('s3:GetObject', codeBucket.arnForObjects('environments/*'));
    // With no prefix condition: without this right, S3 answers a read of a missing key with 403 instead of 404.
    allow('s3:ListBucket', codeBucket.bucketArn);
    allow('dynamodb:GetItem', table.tableArn);

    const api = new HttpApi(this, 'Api', { apiName: this.stackName, defaultAuthorizer: new HttpIamAuthorizer() });
    const integration = new HttpLambdaIntegration('Handler', handler);
    for (const action of ACTIONS) api.addRoutes({ path: `/v1/${action}`, methods: [HttpMethod.POST], integration });

    new CfnOutput(this, 'Endpoint', { value: api.apiEndpoint });
  }
}
