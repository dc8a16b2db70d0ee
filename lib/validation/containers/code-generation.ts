/** Makes a value available to generated code, and gives its name there. */
export type Bind = (value: unknown) => string;

let allowed = true;
let generated = 0;

/**
 * Runs source code, and gives what it returns; undefined where the runtime forbids it.
 * Names must reach the source as JSON strings, and all else through `bind`.
 */
export function generate(write: (bind: Bind) => string): unknown {
  if (!allowed) return undefined;
  const constants: unknown[] = [];
  const source = write((value) => `c${constants.push(value) - 1}`);
  const bindings = constants.map((_, index) => `const c${index} = constants[${index}];`);
  // V8 shares what it learns among functions of equal source, which would slow each of them.
  const unique = `// ${++generated}\n`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the compiler
    const link = new Function(
      'constants',
      `${unique}'use strict'; ${bindings.join(' ')} ${source}`,
    );
    return Reflect.apply(link, undefined, [constants]);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    allowed = false;
    return undefined;
  }
}
