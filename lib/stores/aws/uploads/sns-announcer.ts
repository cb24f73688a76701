import { PublishCommand, type SNSClient } from '@aws-sdk/client-sns';
import type { Announcement, Announcer } from '../../../service/announcements.ts';
import { StoreUnavailable } from '../../../service/stores.ts';

/** SNS refuses a subject of 100 characters, or one with a control character. */
const MAX_SUBJECT_LENGTH = 99;

export class SnsAnnouncer implements Announcer {
  readonly #client: SNSClient;
  readonly #topicArn: string;

  constructor(client: SNSClient, topicArn: string) {
    this.#client = client;
    this.#topicArn = topicArn;
  }

  async announce(event: Announcement): Promise<void> {
    const command = new PublishCommand({
      TopicArn: this.#topicArn,
      Subject: subjectOf(event),
      Message: JSON.stringify(event),
      MessageAttributes: { type: { DataType: 'String', StringValue: event.type } },
    });
    try {
      await this.#client.send(command);
    } catch (cause) {
      throw new StoreUnavailable(`Could not publish a ${event.type} event`, { cause });
    }
  }
}

function subjectOf({ summary }: Announcement): string {
  const subject = `eppic: ${summary}`.replace(/[^ -~]/gu, '?');
  return subject.length <= MAX_SUBJECT_LENGTH ? subject : `${subject.slice(0, MAX_SUBJECT_LENGTH - 3)}...`;
}
