import fc, { type Arbitrary } from 'fast-check';
import { printable, shorten } from '../../errors/names.js';
import { showingFiles } from '../../parsers/files.js';
import { isError } from '../../support/built-ins.js';
import type { PlainObject } from '../../support/plain.js';
import type { Settings } from './check-options.js';

/** What `checkEndpoint` and `checkEngine` reject with. Its `cause` is the exception, if there was one. */
export class EndpointCheckError extends Error {
  override readonly name = 'EndpointCheckError';

  constructor(
    summary: string,
    /** The smallest failing request found, keyed by field name. */
    readonly data: Record<string, unknown>,
    /** Pass it as the option `seed` to repeat the run. */
    readonly seed: number,
    cause: unknown,
    /** The endpoint's name, if it is an engine's. */
    readonly endpoint?: string,
    /** With `steps`, the smallest failing sequence as lines of a test. `data` is that of the last. */
    readonly calls?: readonly string[],
  ) {
    const request = printable(shorten(JSON.stringify(data, showingFiles), 2000));
    const thrown = isError(cause) ? `\n  threw: ${printable(named(cause))}` : '';
    const smallest = calls
      ? `sequence:${calls.map((line) => `\n    ${line}`).join('')}`
      : `request: ${request}`;
    super(`${summary}.\n  smallest ${smallest}${thrown}\n  seed: ${seed}`, { cause });
  }
}

/** A subclass seldom sets its own `name`. */
function named(error: Error): string {
  return [error.constructor.name, error.message].filter(Boolean).join(': ');
}

export async function assertAlways(
  summary: string,
  inputs: Arbitrary<PlainObject>,
  settings: Settings,
  holds: (data: PlainObject) => Promise<boolean>,
  endpoint?: string,
): Promise<void> {
  const result = await fc.check(fc.asyncProperty(inputs, holds), settings);
  if (!result.failed) return;
  const data = result.counterexample?.[0] ?? {};
  throw new EndpointCheckError(summary, data, settings.seed, result.errorInstance, endpoint);
}
