import { InputError, reworded, withStack } from '../errors/input-error.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import type { Tree } from '../parsers/tree.js';
import type { SafeInput } from '../pipeline/input-spec.js';
import { parsedInput } from '../pipeline/parsed-input.js';
import { SOURCE_NAMES, type Sources } from '../pipeline/sources.js';
import type { Spec } from '../pipeline/spec.js';
import { runtime } from '../support/runtime.js';
import { IncomingBody, bodyConfigOf } from './incoming-body.js';
import { languageChooser, type LanguagesOption } from './languages.js';
import { assertParsedBodyFits, type ParsedBodyOption } from './parsed-body.js';
import { hasProvider } from './published.js';
import { sourcesOf, type HttpRequest } from './request.js';

/** Sources to add to the request's own or to replace them, and the services for lookups. */
export interface ReadOptions<Request> extends Sources, ParsedBodyOption<Request>, LanguagesOption {
  readonly services?: unknown;
  /** The caller's own language, if that is known. It wins over Accept-Language. */
  readonly language?: string | undefined;
}

export async function readRequest<S extends Spec>(
  request: HttpRequest,
  spec: S,
  options: ReadOptions<never>,
): Promise<SafeInput<S>> {
  assertKnownOptions('readInput()', options, [...SOURCE_NAMES, ...OPTIONS]);
  const { languages, language, ...others } = options;
  const choose = languageChooser(languages);
  try {
    return await readWhole(request, spec, others);
  } catch (error) {
    if (!choose || !(error instanceof InputError)) throw error;
    throw withStack(reworded(error, choose(request.header('accept-language'), language)));
  }
}

const OPTIONS = ['services', 'parsedBody', 'languages', 'language'];

async function readWhole<S extends Spec>(
  request: HttpRequest,
  spec: S,
  { services, parsedBody, ...given }: Omit<ReadOptions<never>, 'languages' | 'language'>,
): Promise<SafeInput<S>> {
  assertParsedBodyFits(parsedBody, [spec]);
  assertOption(
    !hasProvider(spec),
    `readInput() would skip the "provide" of this endpoint's group; serve it with an engine`,
  );
  const config = bodyConfigOf(spec);
  const { plan } = config;
  const incoming = new IncomingBody(request, config, { path: () => given.path, services });
  let body: Tree;
  try {
    body = incoming.parse(await incoming.read());
  } catch (error) {
    throw error instanceof InputError ? withStack(error) : error;
  }
  const own = sourcesOf(request, {}, undefined, runtime.process?.env);
  return parsedInput(body, plan.limits)
    .with({ ...own, ...given })
    .validateAsync(spec, services);
}
