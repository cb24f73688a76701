const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:\.(\d+))? ?(?:Z|UTC|([-+]\d\d)(?::?(\d\d))?)?$/;

/** Milliseconds since 1970, from ISO 8601 or Ruby's forms of it. As in YAML, a time with no zone is in UTC. */
export function parseTimestamp(text: string): number | undefined {
  const parts = TIMESTAMP.exec(text);
  if (!parts) return undefined;
  const [, date, clock, fraction = '', zoneHours = '+00', zoneMinutes = '00'] = parts;
  const time = Date.parse(`${date}T${clock}.${fraction.padEnd(3, '0').slice(0, 3)}${zoneHours}:${zoneMinutes}`);
  // Date.parse takes 30 February for a day in March.
  return Number.isNaN(time) || !new Date(date).toISOString().startsWith(date) ? undefined : time;
}
