import { planOf, type Plan } from '../binding/plan.js';
import { hasProvider, loadsForm, planOfProviders } from '../http/published.js';
import { keywords, type Schema } from '../json-schema/scalars.js';
import type { SchemaWriter } from '../json-schema/writer.js';
import type { ErrorMapper, SecurityScheme } from '../pipeline/contracts.js';
import type { Operation } from '../pipeline/input-spec.js';
import { parsersOf } from '../pipeline/parsers-of.js';
import type { Spec } from '../pipeline/spec.js';
import { otherParameters, pathParameters } from './parameters.js';
import { namesFor, spelled, templatesOf } from './paths.js';
import { requestBody } from './request-body.js';
import { failuresOf, page, successesOf, withDocumented, type ProblemContent } from './responses.js';
import { securityOf } from './security.js';

/** What the operations of one document have in common. */
export interface Shared {
  readonly paths: Record<string, Record<string, Schema>>;
  /** The keys of `paths`, by what they are without the names of their parameters. */
  readonly keysByForm: Map<string, Set<string>>;
  readonly errors: readonly ErrorMapper[];
  readonly hasOneBody: boolean;
  readonly schemes: Record<string, SecurityScheme>;
  readonly writer: SchemaWriter;
  readonly asProblem: ProblemContent;
}

/** One operation for each way to take the route's optional parts. */
export function addOperations(
  shared: Shared,
  name: string,
  spec: Spec,
  result: Schema | undefined,
): void {
  const { paths, schemes, writer, asProblem } = shared;
  const plan = planOf(spec);
  const about = { plan, parsers: parsersOf(spec), writer };
  const method = plan.route?.method.toLowerCase() ?? '';
  const own: Operation = spec.openapi === false ? {} : (spec.openapi ?? {});
  const { operationId: id = name, responses, ...others } = own;
  const body = requestBody(about, shared.hasOneBody);
  const replies = {
    ...successesOf(spec, result),
    ...failuresOf(spec, plan, body !== undefined, asProblem, shared.errors),
  };

  for (const [index, template] of templatesOf(plan.route?.path ?? '').entries()) {
    const form = spelled(template).replace(/\{[^}]+\}/g, '{}');
    const alike = shared.keysByForm.get(form) ?? new Set();
    const names = namesFor(template, (key) => paths[key]?.[method] === undefined, [...alike]);
    shared.keysByForm.set(form, alike.add(spelled(template, names)));
    const item = (paths[spelled(template, names)] ??= {});
    const operationId = index === 0 ? id : `${id}.${index + 1}`;
    const security = securityOf(spec, plan, schemes);
    item[method] ??= structuredClone(
      keywords({
        operationId,
        description: spec.description,
        parameters: [...pathParameters(about, template, names), ...otherParameters(about)],
        requestBody: body,
        responses: withDocumented(replies, responses),
        security,
        ...others,
      }),
    );
    if (spec.respond?.show) {
      const read = readForForm(spec, plan);
      item.get = keywords({
        operationId: `${operationId}.form`,
        tags: own.tags && [...own.tags],
        parameters: [
          ...pathParameters(about, template, names),
          ...(read ? otherParameters({ ...about, plan: read }) : []),
        ],
        responses: {
          200: page('The form.'),
          ...(read && {
            default: spec.respond.showError
              ? page('An error.')
              : { description: 'An error.', content: structuredClone(asProblem) },
          }),
        },
        security: read && security,
      });
    }
  }
}

/** The fields that the GET of a form reads. Undefined if nothing is called for it. */
function readForForm(spec: Spec, plan: Plan): Plan | undefined {
  if (loadsForm(spec)) return plan;
  return hasProvider(spec) ? planOfProviders(spec, plan) : undefined;
}
