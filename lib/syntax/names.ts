/** `::ntp::servers` as `ntp::servers`. */
export function withoutLeadingColons(name: string): string {
  return name.startsWith('::') ? name.slice(2) : name;
}

/** The one spelling by which a class, function or type is known. */
export function canonicalName(written: string): string {
  return withoutLeadingColons(written).toLowerCase();
}

/** The name of the file that `epp()` looks for. */
export function withEpp(name: string): string {
  return name.endsWith('.epp') ? name : `${name}.epp`;
}
