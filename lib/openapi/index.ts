import { planOf } from '../binding/plan.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { keywords, type Schema } from '../json-schema/scalars.js';
import { SchemaWriter } from '../json-schema/writer.js';
import { parsersOf } from '../pipeline/endpoint.js';
import type { Spec } from '../pipeline/spec.js';
import { parametersIn, templatesOf, withoutNames } from './paths.js';
import { otherParameters, pathParameters, requestBody } from './request.js';
import { page, problemSchema, responsesOf } from './responses.js';

interface OpenApiOptions {
  readonly title: string;
  readonly version: string;
  readonly description?: string;
  /** Where the engine is mounted, such as `[{ url: '/api' }]`. */
  readonly servers?: readonly { readonly url: string; readonly description?: string }[];
}

/** An OpenAPI 3.1 document, as plain data that may be added to. */
export interface OpenApiDocument {
  [key: string]: unknown;
  openapi: string;
  info: Record<string, unknown>;
  paths: Record<string, Record<string, Record<string, unknown>>>;
  components: { schemas: Record<string, Record<string, unknown>> };
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

/** Describes each of an engine's endpoints that has a route. */
export function openApi(
  engine: { readonly endpoints: Readonly<Record<string, Spec>> },
  options: OpenApiOptions,
): OpenApiDocument {
  assertKnownOptions('openApi()', options, ['title', 'version', 'description', 'servers']);
  const { title, version, description, servers } = options;
  assertOption(
    [title, version].every((given) => typeof given === 'string'),
    'openApi() needs a title and a version',
  );
  const writer = new SchemaWriter({
    side: 'input',
    target: 'openapi-3.1',
    prefix: '#/components/schemas/',
  });
  const paths: OpenApiDocument['paths'] = {};
  for (const [name, spec] of Object.entries(engine.endpoints)) {
    addOperations(paths, name, spec, writer);
  }
  return {
    openapi: '3.1.0',
    info: keywords({ title, version, description }),
    ...(servers && { servers: structuredClone(servers) }),
    paths,
    components: { schemas: { Problem: problemSchema(), ...writer.definitions } },
  };
}

function addOperations(
  paths: OpenApiDocument['paths'],
  name: string,
  spec: Spec,
  writer: SchemaWriter,
): void {
  const plan = planOf(spec);
  const method = plan.route?.method.toLowerCase() ?? '';
  if (plan.route === undefined || !METHODS.includes(method)) return;
  for (const [index, template] of templatesOf(plan.route.path).entries()) {
    // OpenAPI forbids two templates that differ only in the names of their parameters.
    const shown =
      Object.keys(paths).find((path) => withoutNames(path) === withoutNames(template)) ?? template;
    const inPath = (): Schema[] =>
      pathParameters(plan, parametersIn(template), parametersIn(shown), writer);
    const body = requestBody(plan, parsersOf(spec), writer);
    const operationId = index === 0 ? name : `${name}.${index + 1}`;
    const item = (paths[shown] ??= {});
    item[method] ??= keywords({
      operationId,
      description: spec.description,
      parameters: [...inPath(), ...otherParameters(plan, writer)],
      requestBody: body,
      responses: responsesOf(spec, body !== undefined),
    });
    if (spec.respond?.show) {
      item.get = {
        operationId: `${operationId}.form`,
        parameters: inPath(),
        responses: { 200: page('The form.') },
      };
    }
  }
}
