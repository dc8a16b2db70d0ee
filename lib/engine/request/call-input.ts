import type { Plan } from '../../binding/plan.js';
import type { Submission } from '../../binding/sources.js';
import type { InputError } from '../../errors/input-error.js';
import { tree } from '../../parsers/tree.js';

export const NO_BODY = tree(undefined, 'text');

/** Input that could not be read as a whole. A guard can still judge the call by its own fields. */
export class Unreadable {
  constructor(
    readonly error: InputError,
    /** Reads only what a plan with no field in the body needs. It may throw an InputError too. */
    readonly readPart: (plan: Plan) => Submission,
  ) {}
}

export type CallInput = Submission | Unreadable;
