import { InputError } from '../../errors/input-error.js';
import { assertFunction } from '../../errors/options.js';
import type { Advice, Call, Command } from '../../pipeline/contracts.js';

/**
 * Hands each successful call to `append` as a command. A call that cannot be written as one fails
 * before it executes. Listed after `transaction`, it can write through the same handle.
 */
export function commandLog<Services = unknown, User = unknown>(
  append: (command: Command, call: Call<Services, User>) => unknown,
): Advice<Services, User> {
  assertFunction(append, 'What commandLog() is given');
  return async (call, next) => {
    if (call.showsForm) return next();
    let command: Command | undefined;
    try {
      command = call.command();
    } catch (error) {
      // Bad input is thrown again by next(), once any authorization inside has had its say.
      if (!(error instanceof InputError)) throw error;
    }
    const result = await next();
    if (command) await append(command, call);
    return result;
  };
}
