import type { SecurityScheme } from '../pipeline/contracts.js';
import type { Spec } from '../pipeline/spec.js';

// What the engine leaves for OpenAPI to find, so that neither loads the other.

export interface Published {
  /** With the engine's defaults and advices applied. */
  readonly specs: Readonly<Record<string, Spec>>;
  readonly hasOwnErrorBody: boolean;
}

export const publishedByEngine = new WeakMap<object, Published>();

/** What an advice from `authorize()` asks of callers. */
export interface Guard {
  readonly scheme: SecurityScheme | undefined;
  /** Whether it may refuse a user who is signed in. */
  readonly hasTest: boolean;
}

export const guards = new WeakMap<object, Guard>();
