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
    this.name = name
      .toLowerCase()
      .replace(/^::/, '')
      .replace(/(?<=^|::)[a-z]/g, (initial) => initial.toUpperCase());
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
    this.className = className?.toLowerCase().replace(/^::/, '');
  }

  override covers(other: PuppetType): boolean {
    return other instanceof ClassType && (this.className ?? other.className) === other.className;
  }

  override print(): string {
    return this.className === undefined ? 'Class' : `Class[${this.className}]`;
  }
}
