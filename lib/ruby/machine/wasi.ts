// As much of WASI as Ruby needs, over files that can only be read.

import { posix } from 'node:path';
import type { Imports, Memory } from './webassembly.ts';

export type Entry = Uint8Array | readonly { readonly name: string; readonly kind: 'file' | 'folder' }[];

/** All that Ruby can reach. */
export interface System {
  readonly environment: readonly string[];
  /** What is open, by descriptor. */
  readonly descriptors: Map<number, { readonly entry: Entry; position: number }>;
  /**
   * Answers a message on the channel.
   * @internal The published types must not need those of Node.
   */
  exchange(message: Buffer): Uint8Array;
  /** A file's bytes or a folder's entries, by absolute path. Some folders may be passed through, but not opened. */
  find(path: string, isOpening?: boolean): Entry | undefined;
  /** Ruby is told that it may not, and its call fails even if it goes on. `what` follows "it needs to". */
  refuse(what: string): void;
  /** Ends the request. */
  stop(what: 'exit' | 'sleep'): never;
  /** In nanoseconds. */
  now(): bigint;
  fillRandom(bytes: Uint8Array): void;
  print(bytes: Uint8Array): void;
}

const [ROOT, CHANNEL, FIRST_FILE] = [3, 4, 5];
/** Each holds a file's bytes, outside the memory that Ruby is limited to. */
const MOST_OPEN = 256;
const CHANNEL_PATH = '/.channel';
const ERRNO = {
  ok: 0,
  access: 2,
  badDescriptor: 8,
  invalid: 28,
  isFolder: 31,
  tooManyOpen: 33,
  absent: 44,
  readOnly: 69,
} as const;
const FILE_TYPE = { device: 2, folder: 3, file: 4 } as const;
const [CREATE, DIRECTORY, TRUNCATE] = [1, 2, 8];
const RIGHT_TO_WRITE = 64n;
const REAL_TIME = 0;

/** Each takes the descriptor of a folder, then a path. */
const CHANGES = ['path_create_directory', 'path_remove_directory', 'path_unlink_file', 'path_rename'];
const OTHER_CHANGES = ['path_link', 'path_symlink', 'path_filestat_set_times', 'fd_filestat_set_size', 'fd_pwrite'];

function typeOf(entry: Entry): number {
  return entry instanceof Uint8Array ? FILE_TYPE.file : FILE_TYPE.folder;
}

export function wasiImports(machine: { memory: Memory; system: System }): Imports {
  let whole = Buffer.alloc(0);
  /** Growing the memory empties the buffer that it had. */
  const heap = (): Buffer => {
    if (whole.length === 0) whole = Buffer.from(machine.memory.buffer);
    return whole;
  };
  const bytesAt = (address: number, length: number): Buffer => heap().subarray(address >>> 0, (address >>> 0) + length);
  const put = (address: number, value: number): number => {
    heap().writeUInt32LE(value, address >>> 0);
    return ERRNO.ok;
  };
  const putLong = (address: number, value: bigint): number => {
    heap().writeBigUInt64LE(value, address >>> 0);
    return ERRNO.ok;
  };
  const vectorsAt = (address: number, count: number): Buffer[] => {
    const vectors: Buffer[] = [];
    for (let at = address >>> 0; vectors.length < count; at += 8) {
      vectors.push(bytesAt(heap().readUInt32LE(at), heap().readUInt32LE(at + 4)));
    }
    return vectors;
  };
  const pathAt = (address: number, length: number): string => posix.resolve('/', bytesAt(address, length).toString());
  const putStat = (address: number, type: number, size: number): number => {
    const stat = bytesAt(address, 64).fill(0);
    stat[16] = type;
    stat[24] = 1;
    return putLong(address + 32, BigInt(size));
  };
  const copyOut = (from: Uint8Array, vectors: Buffer[]): number => {
    let copied = 0;
    for (const vector of vectors) {
      const part = from.subarray(copied, copied + vector.length);
      vector.set(part);
      copied += part.length;
    }
    return copied;
  };
  const refuseChange = (what: string): number => {
    machine.system.refuse(what);
    return ERRNO.readOnly;
  };
  let reply: Uint8Array = new Uint8Array();

  return {
    ...Object.fromEntries(
      CHANGES.map((name) => [
        name,
        (_: number, at: number, size: number) => refuseChange(`change ${pathAt(at, size)}`),
      ]),
    ),
    ...Object.fromEntries(OTHER_CHANGES.map((name) => [name, () => refuseChange('change a file')])),
    ...Object.fromEntries(
      ['fd_advise', 'fd_sync', 'fd_datasync', 'fd_fdstat_set_flags'].map((name) => [name, () => 0]),
    ),
    fd_renumber: () => ERRNO.badDescriptor,
    path_readlink: () => ERRNO.invalid,
    proc_exit: () => machine.system.stop('exit'),
    poll_oneoff: () => machine.system.stop('sleep'),

    environ_sizes_get(count: number, size: number): number {
      const { environment } = machine.system;
      put(count, environment.length);
      return put(size, environment.join('\0').length + 1);
    },
    environ_get(pointers: number, address: number): number {
      let next = address;
      for (const [index, setting] of machine.system.environment.entries()) {
        put(pointers + 4 * index, next);
        next += heap().write(`${setting}\0`, next);
      }
      return ERRNO.ok;
    },
    clock_res_get: (_clock: number, result: number) => putLong(result, 1000n),
    clock_time_get: (clock: number, _precision: bigint, result: number) =>
      putLong(result, clock === REAL_TIME ? machine.system.now() : process.hrtime.bigint()),
    random_get(address: number, length: number): number {
      machine.system.fillRandom(bytesAt(address, length));
      return ERRNO.ok;
    },

    fd_prestat_get: (descriptor: number, result: number) =>
      descriptor === ROOT ? put(result, 0) + put(result + 4, 1) : ERRNO.badDescriptor,
    fd_prestat_dir_name(_descriptor: number, address: number): number {
      heap().write('/', address);
      return ERRNO.ok;
    },
    fd_fdstat_get(descriptor: number, result: number): number {
      const open = machine.system.descriptors.get(descriptor);
      if (!open && descriptor >= FIRST_FILE) return ERRNO.badDescriptor;
      const stat = bytesAt(result, 24).fill(0xff).fill(0, 0, 8);
      stat[0] = open ? typeOf(open.entry) : descriptor === ROOT ? FILE_TYPE.folder : FILE_TYPE.device;
      return ERRNO.ok;
    },
    fd_filestat_get(descriptor: number, result: number): number {
      const entry = machine.system.descriptors.get(descriptor)?.entry;
      if (entry) return putStat(result, typeOf(entry), entry.length);
      return descriptor < FIRST_FILE ? putStat(result, FILE_TYPE.device, 0) : ERRNO.badDescriptor;
    },
    path_filestat_get(_folder: number, _flags: number, address: number, length: number, result: number): number {
      const entry = machine.system.find(pathAt(address, length));
      return entry ? putStat(result, typeOf(entry), entry.length) : ERRNO.absent;
    },
    path_open(...args: [number, number, number, number, number, bigint, bigint, number, number]): number {
      const [, , address, length, flags, rights, , , result] = args;
      const path = pathAt(address, length);
      if (path === CHANNEL_PATH) return put(result, CHANNEL);
      if (flags & (CREATE | TRUNCATE) || rights & RIGHT_TO_WRITE) return refuseChange(`write ${path}`);
      const { descriptors } = machine.system;
      if (descriptors.size >= MOST_OPEN) return ERRNO.tooManyOpen;
      const entry = machine.system.find(path, true);
      if (!entry || (flags & DIRECTORY && entry instanceof Uint8Array)) return ERRNO.absent;
      let descriptor = FIRST_FILE + descriptors.size;
      while (descriptors.has(descriptor)) descriptor++;
      descriptors.set(descriptor, { entry, position: 0 });
      return put(result, descriptor);
    },
    fd_close: (descriptor: number) => (machine.system.descriptors.delete(descriptor) ? ERRNO.ok : ERRNO.badDescriptor),
    fd_seek(descriptor: number, offset: bigint, whence: number, result: number): number {
      const open = machine.system.descriptors.get(descriptor);
      const position = open ? [0, open.position, open.entry.length][whence] + Number(offset) : -1;
      if (!open || !(position >= 0)) return ERRNO.invalid;
      open.position = position;
      return putLong(result, BigInt(position));
    },
    fd_tell: (descriptor: number, result: number) =>
      putLong(result, BigInt(machine.system.descriptors.get(descriptor)?.position ?? 0)),
    fd_read(descriptor: number, vectors: number, count: number, result: number): number {
      if (descriptor < FIRST_FILE)
        return put(result, descriptor === CHANNEL ? copyOut(reply, vectorsAt(vectors, count)) : 0);
      const open = machine.system.descriptors.get(descriptor);
      if (!(open?.entry instanceof Uint8Array)) return open ? ERRNO.isFolder : ERRNO.badDescriptor;
      const copied = copyOut(open.entry.subarray(open.position), vectorsAt(vectors, count));
      open.position += copied;
      return put(result, copied);
    },
    fd_pread(descriptor: number, vectors: number, count: number, offset: bigint, result: number): number {
      const entry = machine.system.descriptors.get(descriptor)?.entry;
      if (!(entry instanceof Uint8Array)) return ERRNO.badDescriptor;
      return put(result, copyOut(entry.subarray(Number(offset)), vectorsAt(vectors, count)));
    },
    /** A write to the channel gives the length of the reply, which Ruby then reads. */
    fd_write(descriptor: number, vectors: number, count: number, result: number): number {
      if (descriptor >= FIRST_FILE) return ERRNO.badDescriptor;
      const written = Buffer.concat(vectorsAt(vectors, count));
      if (descriptor === CHANNEL) reply = machine.system.exchange(written);
      else machine.system.print(written);
      return put(result, (descriptor === CHANNEL ? reply : written).length);
    },
    fd_readdir(descriptor: number, address: number, length: number, cookie: bigint, result: number): number {
      const entry = machine.system.descriptors.get(descriptor)?.entry;
      if (!entry || entry instanceof Uint8Array) return ERRNO.badDescriptor;
      const records = entry.slice(Number(cookie)).map(({ name, kind }, index) => {
        const record = Buffer.concat([Buffer.alloc(24), Buffer.from(name)]);
        record.writeBigUInt64LE(cookie + BigInt(index + 1), 0);
        record[8] = 1;
        record.writeUInt32LE(record.length - 24, 16);
        record[20] = FILE_TYPE[kind];
        return record;
      });
      return put(result, copyOut(Buffer.concat(records), [bytesAt(address, length)]));
    },
  };
}
