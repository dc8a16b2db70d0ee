import { planOf } from '../binding/plan.js';
import { OUTERMOST, type Description } from '../description/description.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { describe } from '../fields/describe.js';
import type { FieldLike } from '../fields/types.js';
import { publishedBy } from '../http/published.js';
import { Definitions } from '../json-schema/definitions.js';
import { keywords, type Schema } from '../json-schema/scalars.js';
import { addOperations, type Shared } from './operation.js';
import { AS_PROBLEM, problemSchema } from './responses.js';
import { OpenApiSchemaWriter } from './schema-writer.js';
import { bodyFieldOf } from './success-fields.js';

// An alias, which a user's declaration file can spell out.
type OpenApiOptions = {
  readonly title: string;
  readonly version: string;
  readonly description?: string;
  /** Where the engine is mounted, such as `[{ url: '/api' }]`. */
  readonly servers?: readonly { readonly url: string; readonly description?: string }[];
  /** The shape of what the engine's `errorBody` gives. */
  readonly errorBody?: FieldLike;
  /** `'one'` publishes one format for each request body, as generated clients need. Default `'all'`. */
  readonly bodies?: 'all' | 'one';
};

/** An OpenAPI 3.1 document, as plain data that may be added to. */
export interface OpenApiDocument {
  [key: string]: unknown;
  /** The version of OpenAPI. */
  openapi: string;
  /** The API's title and version. */
  info: Record<string, unknown>;
  /** The operations, by path and then by method. */
  paths: Record<string, Record<string, Record<string, unknown>>>;
  /** Named schemas and security schemes. */
  components: {
    schemas: Record<string, Record<string, unknown>>;
    securitySchemes?: Record<string, unknown>;
  };
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

/**
 * Describes each of an engine's endpoints that has a route.
 *
 * @example
 * const document = openApi(engine, { title: 'Shop', version: '1.0.0' });
 */
export function openApi(
  engine: { readonly endpoints: object },
  options: OpenApiOptions,
): OpenApiDocument {
  assertKnownOptions('openApi()', options, [
    'title',
    'version',
    'description',
    'servers',
    'errorBody',
    'bodies',
  ]);
  const { title, version, description, servers, errorBody, bodies = 'all' } = options;
  assertOption(
    [title, version].every((given) => typeof given === 'string'),
    'openApi() needs a title and a version',
  );
  assertOption(['all', 'one'].includes(bodies), `"bodies" must be 'all' or 'one'`);
  const { specs, hasOwnErrorBody, errors } = publishedBy(engine);
  const routed = Object.entries(specs).filter(
    ([, spec]) =>
      spec.openapi !== false && METHODS.includes(planOf(spec).route?.method.toLowerCase() ?? ''),
  );

  const definitions = new Definitions('#/components/schemas/');
  definitions.schemas.Problem = problemSchema();
  // OpenAPI 3.1 is this draft with annotations.
  const target = 'draft-2020-12';
  const ofResults = new OpenApiSchemaWriter(
    { side: 'output', target, isResult: true },
    definitions,
  );
  const schemaOf = (field: Description | undefined): Schema | undefined =>
    field && ofResults.field(field, OUTERMOST);
  // First, so that a name which is both a result and an input means the result.
  const results = routed.map(([, spec]) => schemaOf(bodyFieldOf(spec)));
  const ownError = keywords({ schema: schemaOf(errorBody && describe(errorBody, '"errorBody"')) });
  const shared: Shared = {
    paths: {},
    keysByForm: new Map(),
    errors,
    hasOneBody: bodies === 'one',
    schemes: {},
    writer: new OpenApiSchemaWriter({ side: 'input', target }, definitions),
    asProblem: hasOwnErrorBody ? { 'application/json': ownError } : AS_PROBLEM,
  };
  for (const [index, [name, spec]] of routed.entries()) {
    addOperations(shared, name, spec, results[index]);
  }

  const { paths, schemes } = shared;
  return {
    openapi: '3.1.0',
    info: keywords({ title, version, description }),
    ...(servers && { servers: structuredClone(servers) }),
    paths,
    components: {
      schemas: usedSchemas(definitions.schemas, paths),
      ...(Object.keys(schemes).length > 0 && { securitySchemes: schemes }),
    },
  };
}

/** The schemas that the paths refer to, directly or through others. */
function usedSchemas(schemas: Record<string, Schema>, paths: object): Record<string, Schema> {
  const namesIn = (value: unknown): string[] =>
    Array.from(
      JSON.stringify(value ?? null).matchAll(/"#\/components\/schemas\/([\w.-]+)/g),
      ([, name = '']) => name,
    );
  const used = new Set(namesIn(paths));
  // A set also visits what is added to it on the way.
  for (const name of used) for (const inner of namesIn(schemas[name])) used.add(inner);
  return Object.fromEntries(Object.entries(schemas).filter(([name]) => used.has(name)));
}
