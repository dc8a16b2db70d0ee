import { assertFunction, assertOption } from '../../errors/options.js';
import type { Advice } from '../../pipeline/contracts.js';
import { joinedServices } from '../request/services.js';

/**
 * Runs lookups and `execute` in a transaction. `begin` calls `work` with the handle, and rolls back
 * if it rejects. The handle joins the services under `name`.
 */
export function transaction<Services = unknown>(
  name: string,
  begin: (work: (handle: unknown) => Promise<unknown>, services: Services) => PromiseLike<unknown>,
): Advice<Services> {
  assertOption(
    typeof name === 'string',
    "transaction() takes the handle's name in the services first",
  );
  assertFunction(begin, "transaction()'s second argument");
  return async (call, next) => {
    let work: Promise<unknown> | undefined;
    await begin((handle) => {
      work = next({ services: joinedServices(call.services, { [name]: handle }) });
      return work;
    }, call.services);
    assertOption(
      work !== undefined,
      'The function given to transaction() must call its first argument',
    );
    // The outcome of the work itself, even if `begin` did not pass the result on or swallowed the failure.
    return work;
  };
}
