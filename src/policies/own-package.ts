import type { ResolveHook } from 'node:module';

/** A hook for Node's module loader, which leads imports of this package to the copy that is running. */
export const resolve: ResolveHook = (specifier, context, next) =>
  next(specifier === 'windlass-sim' ? new URL('../index.js', import.meta.url).href : specifier, context);
