import { canonicalName } from '../syntax/names.ts';
import { interned, remembered } from '../values/remembered.ts';
import type { List } from '../values/value.ts';
import { PuppetType } from './type.ts';

export class CatalogEntryType extends PuppetType {
  readonly name: string = 'CatalogEntry';

  isInstance(): boolean {
    return false;
  }

  covers(other: PuppetType): boolean {
    return other instanceof CatalogEntryType;
  }
}

/** `Resource`, a resource type such as `File`, or a reference such as `File['/etc/motd']`. */
export class ResourceType extends CatalogEntryType {
  override readonly name: string;
  readonly title: string | undefined;

  constructor(name = 'Resource', title?: string) {
    super();
    this.name = capitalizedName(name);
    this.title = title;
  }

  override covers(other: PuppetType): boolean {
    if (!(other instanceof ResourceType)) return false;
    return this.name === 'Resource' || (this.name === other.name && (this.title ?? other.title) === other.title);
  }

  override parameters(): List {
    return this.title === undefined ? [] : [this.title];
  }
}

export class ClassType extends CatalogEntryType {
  override readonly name = 'Class';
  readonly className: string | undefined;

  constructor(className?: string) {
    super();
    this.className = className && canonicalName(className);
  }

  override covers(other: PuppetType): boolean {
    return other instanceof ClassType && (this.className ?? other.className) === other.className;
  }

  override print(): string {
    return this.className === undefined ? 'Class' : `Class[${this.className}]`;
  }
}

/** A reference that has become a resource's parameter. It prints as a catalog writes it: `File[/etc/motd]`. */
export class ResourceReference extends ResourceType {
  override toText(): string {
    return `${this.name}[${this.title ?? ''}]`;
  }
}

export class ClassReference extends ClassType {
  override toText(): string {
    return `Class[${classTitle(this.className ?? '')}]`;
  }
}

/** `apache::vhost` as `Apache::Vhost`. */
export const capitalizedName: (name: string) => string = remembered((name) =>
  interned(canonicalName(name).replace(/(?<=^|::)[a-z]/g, (initial) => initial.toUpperCase())),
);

export function classTitle(name: string): string {
  return name === '' ? 'main' : capitalizedName(name);
}
