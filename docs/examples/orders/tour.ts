import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { InputError, RawInput, type SafeInput } from 'safe-input';
import { order } from './order.js';

const CONTENT_TYPES = new Map([
  ['.form', 'application/x-www-form-urlencoded'],
  ['.json', 'application/json'],
  ['.xml', 'application/xml'],
]);

const sample = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

function readOrder(path: string): SafeInput<typeof order> {
  const contentType = CONTENT_TYPES.get(extname(path).toLowerCase());
  return new RawInput(readFileSync(path), { contentType }).parse().validate(order);
}

/** Prints the order in a file, or its issues, and gives an exit status. */
export function showFile(path: string): number {
  if (!CONTENT_TYPES.has(extname(path).toLowerCase())) {
    console.error(`The file's name must end in ${[...CONTENT_TYPES.keys()].join(', ')}.`);
    return 2;
  }
  try {
    console.log(inspect(readOrder(path), { depth: null, breakLength: 100 }));
    return 0;
  } catch (error) {
    if (error instanceof InputError) console.log(describe(error));
    else console.error(String(error));
    return 1;
  }
}

function describe({ status, code, issues, truncated }: InputError): string {
  const lines = issues.map(({ path, message }) =>
    path.length === 0 ? message : `${JSON.stringify(path.join('.'))} ${message}`,
  );
  const rest = truncated ? ['and more'] : [];
  return [`Refused with ${status} (${code}):`, ...lines, ...rest].join('\n  ');
}

export function showTour(): void {
  for (const name of ['order.form', 'order.json', 'order.xml', 'bad-order.json']) {
    console.log(`\n== ${name}`);
    showFile(sample(name));
  }

  console.log('\n== second-guessing');
  // Typed loosely, since the compiler would otherwise stop most of these first.
  const input: Record<string, unknown> = readOrder(sample('order.json'));
  const guesses = {
    "'note' in input": () => 'note' in input,
    'input.curency': () => input.curency,
    "input.currency = 'USD'": () => (input.currency = 'USD'),
  };
  for (const [code, guess] of Object.entries(guesses)) {
    try {
      guess();
    } catch (error) {
      console.log(`${code}\n  ${String(error)}`);
    }
  }
}
