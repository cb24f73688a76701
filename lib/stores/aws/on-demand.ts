type Method = (...parameters: unknown[]) => Promise<unknown>;

/** A store's asynchronous methods, which are all that can wait for it to load. */
export type OnDemand<Store> = {
  [Name in keyof Store as Store[Name] extends (...parameters: never[]) => Promise<unknown> ? Name : never]: Store[Name];
};

/** Stands in for the store that `load` gives, except for the methods in `own`. */
export function onDemand<Store>(load: () => Promise<Store>, own: Partial<OnDemand<Store>> = {}): OnDemand<Store> {
  const forward =
    (name: PropertyKey): Method =>
    async (...parameters) =>
      ((await load()) as Record<PropertyKey, Method>)[name](...parameters);
  return new Proxy(own, {
    // With a `then`, it would be taken for a promise.
    get: (_, name) => Reflect.get(own, name) ?? (name === 'then' ? undefined : forward(name)),
  }) as object as OnDemand<Store>;
}
