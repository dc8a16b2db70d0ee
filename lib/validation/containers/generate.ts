/** Makes a value available to generated code, and gives its name there. */
export type Bind = (value: unknown) => string;

let allowed = true;

/**
 * Turns the source of a function into that function; undefined where the runtime forbids it.
 * Names must reach the source as JSON strings, and all else through `bind`.
 */
export function generate(write: (bind: Bind) => string): unknown {
  if (!allowed) return undefined;
  const constants: unknown[] = [];
  const source = write((value) => `c${constants.push(value) - 1}`);
  const bindings = constants.map((_, index) => `const c${index} = constants[${index}];`);
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the compiler
    const link = new Function('constants', `'use strict'; ${bindings.join(' ')} return ${source};`);
    return Reflect.apply(link, undefined, [constants]);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    allowed = false;
    return undefined;
  }
}
