import { fstatSync } from 'node:fs';
import { basename } from 'node:path';
import type { Submission } from '../binding/sources.js';
import { byName, callByName, catalogueFor, inCallersLanguage } from '../engine/call/by-name.js';
import { Unreadable, type CallInput } from '../engine/request/call-input.js';
import type { Caller } from '../engine/request/caller.js';
import { internalsOf, type AnyEngine } from '../engine/engine.js';
import { explain } from '../engine/request/errors.js';
import type { Operation } from '../engine/setup/target.js';
import { InputError, orInputError } from '../errors/input-error.js';
import { notesOf, noted, type Issue } from '../errors/issue.js';
import { printable, quoted } from '../errors/names.js';
import type { Problem } from '../errors/problem.js';
import { requestErrors } from '../errors/request-errors.js';
import { closestName } from '../errors/suggest.js';
import { localeInfoIn, summary, translate } from '../errors/wording.js';
import { Body } from '../parsers/body.js';
import { BUILT_IN_PARSERS } from '../parsers/choose.js';
import { tree, type Tree } from '../parsers/tree.js';
import { parseBody } from '../pipeline/raw-input.js';
import { ByteCollector } from '../support/bytes.js';
import { isPlainObject } from '../support/plain.js';
import { UsageError, readArguments, sortWords, type Words } from './command-line/arguments.js';
import { kebabCase, optionsOf } from './command-line/fields.js';
import { overview, usage } from './command-line/help.js';
import { print, printResult, type Output } from './command-line/output.js';

/** The caller of `runCli`, and what to use in place of the process's own streams. */
export interface CliOptions<User = unknown> extends Caller<User> {
  /** The program's name in help texts. Default: the script's file name. */
  readonly name?: string;
  /** Where JSON input is read from. */
  readonly stdin?: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;
  /** Where the result and help go. */
  readonly stdout?: Output;
  /** Where errors go. */
  readonly stderr?: Output;
}

const FAILURE = 1;
const BAD_INPUT = 2;

const NO_INPUT = tree(undefined, 'typed');

/**
 * Runs the endpoint that `argv` names, and gives the exit status: 0, 1 for a failure, or 2 for bad
 * input. Unless `stdout` or `stderr` is replaced, it also sets `process.exitCode`.
 */
export async function runCli<User = unknown>(
  engine: AnyEngine<User>,
  argv: readonly string[] = process.argv.slice(2),
  options: CliOptions<NoInfer<User>> = {},
): Promise<number> {
  const status = await run(internalsOf(engine).operations, argv, options);
  if (!options.stdout && !options.stderr) process.exitCode = status;
  return status;
}

async function run(
  operations: ReadonlyMap<string, Operation>,
  argv: readonly string[],
  options: CliOptions,
): Promise<number> {
  const { name: program = basename(process.argv[1] ?? 'cli'), stdin, ...others } = options;
  const { stdout = process.stdout, stderr = process.stderr, ...caller } = others;
  const [command = ''] = argv;
  const all = [...operations.values()];
  const named = operations.get(command) ?? all.find(({ name }) => kebabCase(name) === command);
  // The only endpoint needs no word of its own.
  const operation = named ?? (all.length === 1 ? all[0] : undefined);
  if (operation === undefined) {
    if (argv.length === 0) return say(stderr, overview(program, all), BAD_INPUT);
    if (isHelp(command)) return say(stdout, overview(program, all), 0);
    // An option may hold a secret, and so is not repeated.
    if (command.startsWith('-')) {
      return say(stderr, `The command must come first. Run "${program} --help".`, BAD_INPUT);
    }
    const near = closestName(command, [...operations.keys()]);
    const hint = near === undefined ? `Run "${program} --help".` : `Did you mean "${near}"?`;
    return say(stderr, `There is no command ${quoted(command)}. ${hint}`, BAD_INPUT);
  }
  const words = named ? argv.slice(1) : argv;
  const invocation = named ? `${program} ${operation.name}` : program;
  if (beforeDashes(words).some(isHelp)) return say(stdout, usage(invocation, operation), 0);

  try {
    const input = await inputFrom(operation, words, stdin, caller).catch((error: unknown) => {
      throw inCallersLanguage(error, operation, caller);
    });
    await callByName(operation, input, caller, { write: (result) => printResult(stdout, result) });
    return 0;
  } catch (error) {
    if (error instanceof InputError || error instanceof UsageError) {
      const hint = `Run "${invocation} --help" to see what it takes.`;
      return say(stderr, [...issues(error), hint].join('\n'), BAD_INPUT);
    }
    const detail = problemFor(error, operation, caller)?.detail;
    return say(stderr, printable(detail ?? 'The command failed.'), FAILURE);
  }
}

/** Prints a message of our own. If that fails, there is nowhere left to say so. */
function say(output: Output, text: string, status: number): Promise<number> {
  return print(output, `${text}\n`).then(
    () => status,
    () => status || FAILURE,
  );
}

/** Undefined for an exception that nobody foresaw, which `onError` is told of. */
function problemFor(error: unknown, operation: Operation, caller: Caller): Problem | undefined {
  const { settings, name } = operation;
  try {
    const problem = explain(error, operation, catalogueFor(operation, caller))?.problem;
    if (problem) return problem;
  } catch (ofMapper) {
    settings.report(ofMapper, name);
  }
  settings.report(error, name);
  return undefined;
}

function isHelp(word: string): boolean {
  return word === '--help' || word === '-h';
}

function beforeDashes(words: readonly string[]): readonly string[] {
  return words.includes('--') ? words.slice(0, words.indexOf('--')) : words;
}

/** The same issue with the flags and the options as they must be typed, and not by their labels. */
function withoutLabels(issue: Issue): Issue {
  const { catalogue = {}, shape, causes, ...notes } = notesOf(issue);
  const source = issue.source === 'arguments' ? 'body' : issue.source;
  const plain = noted(
    { ...issue, source },
    {
      ...notes,
      label: undefined,
      outer: undefined,
      fields: undefined,
      shape: shape?.labels ? undefined : shape,
      causes: causes?.map(withoutLabels),
    },
  );
  return localeInfoIn(catalogue) ? translate(plain, catalogue) : plain;
}

function issues(error: InputError | UsageError): string[] {
  if (!(error instanceof InputError)) return [error.message];
  const lines = error.issues.map((issue) => summary([withoutLabels(issue)], false));
  return error.truncated ? [...lines, 'Further issues were left out.'] : lines;
}

async function inputFrom(
  operation: Operation,
  words: readonly string[],
  stdin: CliOptions['stdin'],
  caller: Caller,
): Promise<CallInput> {
  const { plan } = operation;
  const sorted = sortWords(plan, words);
  // Unasked, only a file or a shell's pipe is read: any other input may never end.
  const implied = words.length === 0 && optionsOf(plan).length > 0 && (stdin ?? isRedirected());
  const read = (body: Tree, given: Words, wanted?: readonly string[]): Submission => {
    const taken = isPlainObject(body.data) ? Object.keys(body.data) : [];
    const values = readArguments(plan, given, taken, wanted);
    const textual = body.data === undefined || Object.keys(values).length > 0;
    return byName(operation, body, caller, textual ? { arguments: values } : {});
  };
  let body = NO_INPUT;
  try {
    if (sorted.readsInput || implied) body = await readJson(stdin ?? process.stdin, operation);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Only an option is sure to stand for a field. Any other field may have been in the input.
    return new Unreadable(error, (part) => {
      const known = read(NO_INPUT, { ...sorted, positionals: [] }, part.shape.names);
      if (optionsOf(part).every(({ name }) => Object.hasOwn(known.byName?.arguments ?? {}, name))) {
        return known;
      }
      throw error;
    });
  }
  const whole = orInputError(() => read(body, sorted));
  if (!(whole instanceof InputError)) return whole;
  return new Unreadable(whole, ({ shape }) => read(body, sorted, shape.names));
}

function isRedirected(): boolean {
  try {
    const input = fstatSync(0);
    return input.isFile() || input.isFIFO();
  } catch {
    return false;
  }
}

async function readJson(
  input: NonNullable<CliOptions['stdin']>,
  { plan }: Operation,
): Promise<Tree> {
  const { limits } = plan;
  const collector = new ByteCollector();
  for await (const chunk of input) {
    collector.add(Buffer.from(chunk));
    if (collector.size > limits.bytes) throw requestErrors.limit('bytes', limits.bytes);
  }
  const bytes = Buffer.concat(collector.pieces());
  return parseBody(new Body(bytes, 'application/json', limits), BUILT_IN_PARSERS);
}
