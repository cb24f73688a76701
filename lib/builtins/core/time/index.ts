import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { currentTime } from '../../../values/time/clock.ts';
import { formatTimestamp } from '../../../values/time/format-timestamp.ts';
import { formatTimespan } from '../../../values/time/timespan-format.ts';
import type { Timespan, Timestamp } from '../../../values/time/values.ts';
import { displayZone } from '../../../values/time/zones.ts';

export const TIME_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'strftime',
    summary: "Formats a Timestamp, a Timespan or, given only a format, the current time, with Ruby's % directives.",
    example: ["Timestamp('2024-05-17T09:30:00').strftime('%-d %b %Y, %R %z', 'CET')", "'17 May 2024, 10:30 +0100'"],
    overloads: [
      {
        parameters: ['Timespan duration', 'String format'],
        returns: 'String',
        body: (_call: Call, duration: Timespan, format: string) => formatTimespan(duration.nanoseconds, format),
      },
      {
        parameters: ['Timestamp time', 'String format', 'String timezone?'],
        returns: 'String',
        body: (_call: Call, time: Timestamp, format: string, zone: string = '') =>
          formatTimestamp(time.nanoseconds, format, displayZone(zone)),
      },
      {
        parameters: ['String format', 'String timezone?'],
        returns: 'String',
        body: (_call: Call, format: string, zone: string = '') =>
          formatTimestamp(currentTime(), format, displayZone(zone)),
      },
    ],
  },
];
