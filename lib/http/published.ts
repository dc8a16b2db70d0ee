import type { Advice, Guard } from '../pipeline/contracts.js';
import type { Spec } from '../pipeline/spec.js';

// What the engine tells OpenAPI and the testing helpers, so that none of them loads another.

export const PUBLISHED = Symbol('published');
export const GUARD = Symbol('guard');

export interface Published {
  /** With the engine's defaults and advices applied. */
  readonly specs: Readonly<Record<string, Spec>>;
  readonly hasOwnErrorBody: boolean;
  /** Those that `mapError` declares. */
  readonly errorStatuses: readonly number[];
}

/** Any object with endpoints can be described, though only an Engine has more to say. */
export function publishedBy(engine: {
  readonly endpoints: object;
  readonly [PUBLISHED]?: Published;
}): Published {
  return (
    engine[PUBLISHED] ?? {
      specs: { ...engine.endpoints },
      hasOwnErrorBody: false,
      errorStatuses: [],
    }
  );
}

export function guardsOf(advices: readonly (Advice & { [GUARD]?: Guard })[] = []): Guard[] {
  return advices.flatMap((advice) => advice[GUARD] ?? []);
}
