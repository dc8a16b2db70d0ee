import { quoted } from '../errors/names.js';
import { SpecError } from '../errors/programmer-errors.js';
import { PUBLISHED, type Published } from '../http/published.js';
import type { Command } from '../pipeline/contracts.js';
import type { InputData } from '../pipeline/input-spec.js';
import { callByName, fromMemory, inCallersLanguage } from './call/by-name.js';
import { readCommand } from './call/command.js';
import { commandFor } from './call/invoke.js';
import type { Caller } from './request/caller.js';
import { CommandError } from './request/errors.js';
import {
  endpointsByName,
  mapEndpoints,
  type ByName,
  type Executable,
  type HasExecute,
  type Modules,
} from './setup/modules.js';
import { operationFor } from './setup/operation.js';
import type { Operation } from './setup/target.js';
import { Settings, type EngineOptions } from './setup/options.js';
import { Router } from './setup/router.js';

export type ResultOf<E> = E extends { readonly execute: (...parameters: never) => infer Result }
  ? Awaited<Result>
  : never;

/** Data may be left out when the endpoint requires none. */
export type Arguments<E, Options> =
  Record<string, never> extends InputData<E>
    ? [data?: InputData<E>, caller?: Options]
    : [data: InputData<E>, caller?: Options];

/** Each endpoint as a method that one user calls, in the modules that it was given in. */
export type Actor<Endpoints> = {
  readonly [Name in keyof Endpoints]: [Endpoints[Name]] extends [HasExecute]
    ? (
        ...parameters: Arguments<Endpoints[Name], Omit<Caller, 'user'>>
      ) => Promise<ResultOf<Endpoints[Name]>>
    : Actor<Endpoints[Name]>;
};

/** What an adapter needs of any engine. */
export interface AnyEngine<User = unknown> {
  /** Exists for the type checker only. */
  readonly '~user'?: User;
  readonly endpoints: object;
}

export interface Internals {
  readonly operations: ReadonlyMap<string, Operation>;
  readonly router: Router;
  readonly settings: Settings;
}

const INTERNALS = Symbol('internals');

export function internalsOf(engine: AnyEngine & { readonly [INTERNALS]?: Internals }): Internals {
  const found = engine[INTERNALS];
  if (found === undefined) throw new SpecError('Expected an Engine from "safe-input/engine"');
  return found;
}

/**
 * The front controller: it calls endpoints by route, by name or from a command.
 *
 * @example
 * const engine = new Engine({ endpoints: { signUp }, services: { db } });
 * createServer(listener(engine)).listen(3000);
 */
export class Engine<
  Endpoints extends Modules<Endpoints> = Readonly<Record<string, Executable>>,
  User = unknown,
> {
  /** Exists for the type checker only. */
  declare readonly '~user'?: User;
  /** The endpoints by name, as they were given. */
  readonly endpoints: Readonly<Endpoints>;

  constructor(options: EngineOptions<Endpoints>) {
    const settings = new Settings(options);
    const named = [...endpointsByName(options.endpoints)];
    const operations = new Map(
      named.map(([name, spec]) => [name, operationFor(name, spec, settings)]),
    );
    const internals: Internals = { operations, router: new Router(operations.values()), settings };
    const specs = Array.from(
      operations,
      ([name, { spec, advices }]) => [name, { ...spec, advices }] as const,
    );
    const published: Published = {
      specs: Object.fromEntries(specs),
      hasOwnErrorBody: options.errorBody !== undefined,
      errors: settings.errors,
    };
    Object.defineProperties(this, {
      [INTERNALS]: { value: internals },
      [PUBLISHED]: { value: published },
    });
    this.endpoints = Object.freeze({ ...options.endpoints });
  }

  /** Calls an endpoint with data keyed by field name. Exceptions reach the caller as they are. */
  run<Name extends keyof ByName<Endpoints> & string>(
    name: Name,
    ...parameters: Arguments<ByName<Endpoints>[Name], Caller<User>>
  ): Promise<ResultOf<ByName<Endpoints>[Name]>>;
  run(name: string, data?: unknown, caller: Caller = {}): Promise<unknown> {
    return this.#run(name, data, caller);
  }

  /** The endpoints as methods, called by one user: `engine.as(user).signUp(data)`. */
  as(user: Caller<User>['user']): Actor<Endpoints> {
    const methods = mapEndpoints(
      this.endpoints,
      (name) => (data?: unknown, caller?: Caller) => this.#run(name, data, { ...caller, user }),
    );
    // Sound: there is one method for each endpoint, and it gives that endpoint's result.
    return methods as Actor<Endpoints>;
  }

  /** Validates a call and writes it as a command. No advice, `provide`, lookup or `execute` runs. */
  command<Name extends keyof ByName<Endpoints> & string>(
    name: Name,
    ...parameters: Arguments<ByName<Endpoints>[Name], Omit<Caller<User>, 'listeners'>>
  ): Command;
  command(name: string, data?: unknown, caller: Caller = {}): Command {
    const operation = this.#operation(name, SpecError);
    try {
      return commandFor(operation, fromMemory(operation, data, caller), caller);
    } catch (error) {
      throw inCallersLanguage(error, operation, caller);
    }
  }

  /** Runs a command as its user: the advices, validation and lookups all run again. */
  async replay(command: unknown, options: Pick<Caller, 'listeners'> = {}): Promise<unknown> {
    const { endpoint, user, data, supplied } = readCommand(command);
    const operation = this.#operation(endpoint, CommandError);
    const caller = { user, listeners: options.listeners };
    const input = fromMemory(operation, data, caller, supplied);
    return await callByName(operation, input, caller, { replayed: true });
  }

  async #run(name: string, data: unknown, caller: Caller): Promise<unknown> {
    const operation = this.#operation(name, SpecError);
    return await callByName(operation, fromMemory(operation, data, caller), caller);
  }

  #operation(name: string, Failure: new (message: string) => Error): Operation {
    const operation = internalsOf(this).operations.get(name);
    if (operation === undefined) {
      throw new Failure(`The engine has no endpoint named ${quoted(name)}`);
    }
    return operation;
  }
}
