import { planWithout, type Plan } from '../binding/plan.js';
import { SpecError } from '../errors/programmer-errors.js';
import type { Advice, ErrorMapper, FullContext, Guard } from '../pipeline/contracts.js';
import type { Spec } from '../pipeline/spec.js';

// What the engine tells OpenAPI and the testing helpers, so that none of them loads another.

export const PUBLISHED = Symbol('published');
export const GUARD = Symbol('guard');
const ROLE = Symbol('role');

export interface Published {
  /** With the engine's defaults and advices applied. */
  readonly specs: Readonly<Record<string, Spec>>;
  readonly hasOwnErrorBody: boolean;
  readonly errors: readonly ErrorMapper[];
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
      errors: [],
    }
  );
}

export function guardsOf(advices: readonly (Advice & { [GUARD]?: Guard })[] = []): Guard[] {
  return advices.flatMap((advice) => advice[GUARD] ?? []);
}

export type Provide = (input: unknown, context: FullContext) => unknown;

/** What a group does for an endpoint, beside adding fields and advices. */
export interface GroupRole {
  /** Of the fields of the group and the outer ones. */
  readonly names: readonly string[];
  readonly provide: Provide | undefined;
  readonly errors: readonly ErrorMapper[];
}

/**
 * Holds a group's place among an endpoint's advices, so that a copy of the endpoint keeps it. The
 * engine acts on the role, and never calls the advice.
 */
export function adviceFor(role: GroupRole): Advice {
  const message = 'Only the engine can run the "provide" and "errors" of a group; do not wrap them';
  return Object.assign(() => Promise.reject(new SpecError(message)), { [ROLE]: role });
}

export function roleOf(advice: Advice & { [ROLE]?: GroupRole }): GroupRole | undefined {
  return advice[ROLE];
}

/** Whether showing its form calls a function of the responder. */
export function loadsForm({ respond }: Spec): boolean {
  return respond?.initial !== undefined || respond?.load !== undefined;
}

export function hasProvider({ advices }: Spec): boolean {
  return advices?.some((advice) => roleOf(advice)?.provide) ?? false;
}

/** The plan with only the fields that some `provide` of the endpoint's groups is given. */
export function planOfProviders({ advices = [] }: Spec, plan: Plan): Plan {
  const roles = advices.flatMap((advice) => roleOf(advice) ?? []);
  return planWithout(
    plan,
    (name) => !roles.some((role) => role.provide && role.names.includes(name)),
  );
}

/** Those of an endpoint's groups, the innermost first. */
export function errorMappersOf({ advices }: Spec): ErrorMapper[] {
  return (advices ?? []).toReversed().flatMap((advice) => roleOf(advice)?.errors ?? []);
}
