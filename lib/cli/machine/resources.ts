import { cpus, freemem, machine, totalmem, uptime, userInfo } from 'node:os';
import { rowsOf, type SystemFiles, systemFile } from './system-files.ts';

function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 4);
  return power === 0 ? `${bytes} bytes` : `${(bytes / 1024 ** power).toFixed(2)} ${'KMGT'[power - 1]}iB`;
}

function usage(total: number, available: number): object {
  const used = total - available;
  return {
    available: sizeText(available),
    available_bytes: available,
    capacity: `${((used / total) * 100).toFixed(2)}%`,
    total: sizeText(total),
    total_bytes: total,
    used: sizeText(used),
    used_bytes: used,
  };
}

export function memoryFact(read: SystemFiles = systemFile): object {
  const rows = rowsOf(read('/proc/meminfo'));
  const bytes = (key: string): number => Number(rows.find(([name]) => name === `${key}:`)?.[1] ?? 0) * 1024;
  return {
    swap: bytes('SwapTotal') > 0 ? usage(bytes('SwapTotal'), bytes('SwapFree')) : undefined,
    system: usage(bytes('MemTotal') || totalmem(), bytes('MemAvailable') || freemem()),
  };
}

export function processorsFact(read: SystemFiles = systemFile): object {
  const all = cpus();
  const info = read('/proc/cpuinfo') ?? '';
  const physicalcount = new Set(info.match(/^physical id.*/gm)).size || 1;
  const cores = Number(/^cpu cores\s*: (\d+)/m.exec(info)?.[1] ?? all.length);
  return {
    cores,
    count: all.length,
    isa: machine(),
    models: all.map(({ model }) => model),
    physicalcount,
    threads: Math.max(1, Math.round(all.length / physicalcount / cores)),
  };
}

export function uptimeFact(seconds: number = Math.floor(uptime())): object {
  const hours = Math.floor(seconds / 3600);
  const days = Math.floor(hours / 24);
  const minutes = String(Math.floor(seconds / 60) % 60).padStart(2, '0');
  return {
    days,
    hours,
    seconds,
    uptime: days === 0 ? `${hours}:${minutes} hours` : `${days} day${days > 1 ? 's' : ''}`,
  };
}

/** The zone's abbreviation, such as CET. Locales differ in which zones they have one for. */
export function timezoneFact(): string {
  const names = ['en-US', 'en-GB', 'en-AU', 'en-IN'].map((locale) => {
    const parts = new Intl.DateTimeFormat(locale, { timeZoneName: 'short' }).formatToParts();
    return parts.find(({ type }) => type === 'timeZoneName')?.value ?? 'UTC';
  });
  return names.find((name) => /^[A-Z]+$/.test(name)) ?? names[0];
}

export function identityFact(read: SystemFiles = systemFile): object {
  const uid = process.getuid?.();
  const gid = process.getgid?.();
  const nameIn = (path: string, id: number | undefined): string | undefined =>
    (read(path) ?? '')
      .split('\n')
      .map((line) => line.split(':'))
      .find((fields) => fields[2] === String(id))?.[0];
  return { gid, group: nameIn('/etc/group', gid), privileged: uid === 0, uid, user: userName() };
}

/** A container may run under an id that has no name. */
function userName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    return undefined;
  }
}
