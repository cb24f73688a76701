// The render workload: a DNS zone, written once for each engine in workloads/, and here by hand.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { factsOf } from './fleet-site.ts';

export const { node: NODE, json: FACTS_JSON } = factsOf(0);
export const FACTS: { networking: { fqdn: string } } = JSON.parse(FACTS_JSON);
export const ZONE_ROWS = 200;

export type Zone = ReturnType<typeof zoneOf>;

export function zoneTemplate(extension: string): string {
  return readFileSync(join(import.meta.dirname, `workloads/zone.${extension}`), 'utf8');
}

export function zoneOf(rows: number) {
  const records = Array.from({ length: rows }, (_, index) => ({
    host: `Host-${index}`,
    address: `10.1.${(index >> 8) & 255}.${index & 255}`,
    ttl: 300 * (1 + (index % 12)),
    mail: index % 8 === 0,
    notes: [`room=${index % 6}`, 'managed'].slice(0, index % 3),
  }));
  return { origin: 'example.com', records };
}

export function plainZone({ origin, records }: Zone): string {
  let text = `$ORIGIN ${origin}.\n@ IN NS ${FACTS.networking.fqdn}.\n`;
  for (let position = 0; position < records.length; position++) {
    const { host, ttl, address, mail, notes } = records[position];
    text += `${host.toLowerCase()} ${ttl} IN A ${address} ; record ${position + 1}${mail ? ', takes mail' : ''}\n`;
    if (notes.length > 0) text += `  IN TXT "${notes.join(' ')}"\n`;
  }
  return text;
}
