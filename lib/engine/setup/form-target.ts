import { placeInForm } from '../../binding/form-inputs.js';
import { planOf, planWithout, type Plan } from '../../binding/plan.js';
import { assertOption } from '../../errors/options.js';
import { unknownKeysIn } from '../../fields/object-spec.js';
import { hasProvider, planOfProviders } from '../../http/published.js';
import type { Context, StreamingResponder } from '../../pipeline/contracts.js';
import type { Spec } from '../../pipeline/spec.js';
import { isPlainObject } from '../../support/plain.js';
import { storedPage } from '../forms/stored.js';
import type { Page } from '../request/form-page.js';
import { behind } from '../responders/outcome.js';
import { problemReply } from '../responders/problem.js';
import { withDefaults } from './defaults.js';
import { stepsFor } from './provider.js';
import { uniform, type FormTarget, type Operation, type Target } from './target.js';

/** A form is sent to the address of its page, with whatever query the link to that page had. */
export function withLenientQuery(spec: Spec): Spec {
  if (!spec.respond?.show || unknownKeysIn('query', spec.unknown) !== undefined) return spec;
  const places = typeof spec.unknown === 'object' ? spec.unknown : {};
  return { ...withDefaults(spec), unknown: { ...places, query: 'ignore' } };
}

type Shared = Pick<Operation, 'name' | 'spec' | 'settings' | 'errors' | 'advices' | 'isGuarded'>;

/** What draws a responder's form, or the error in its place. It calls nothing. */
export function pageFor(shared: Shared, responder: StreamingResponder): FormTarget | undefined {
  const show = responder.show?.bind(responder);
  if (show === undefined) return undefined;
  const plan = planOf(shared.spec);
  const [hasInitial, hasLoad] = [responder.initial !== undefined, responder.load !== undefined];
  const pageOf = (result: unknown): Page => {
    if (!hasLoad) return storedPage(plan, result);
    assertOption(
      isPlainObject(result) && 'data' in result,
      'An advice must pass on the result of a call that shows a form',
    );
    return { ...storedPage(plan, result.initial), data: result.data };
  };
  const respond: Target['respond'] = (outcome) =>
    outcome.ok
      ? show(behind(outcome)?.page().values, outcome)
      : (responder.showError?.(outcome) ??
        problemReply(outcome.problem, responder.failure?.headers));
  return uniform({
    ...shared,
    body: undefined,
    present: undefined,
    respond,
    pageOf,
    hasInitial,
    hasLoad,
  });
}

/** The GET that shows a responder's form. It is an operation if anything is called for it. */
export function formFor(
  shared: Shared,
  responder: StreamingResponder,
): FormTarget | (FormTarget & Operation) | undefined {
  const { spec, advices } = shared;
  const form = pageFor(shared, responder);
  const initial = responder.initial?.bind(responder);
  const load = responder.load?.bind(responder);
  if (!form || (!initial && !load && !hasProvider(spec))) return form;

  const execute = async (input: unknown, context: Context): Promise<unknown> => {
    const stored = await initial?.(input, context);
    return load ? { initial: stored, data: await load(input, context) } : stored;
  };
  const opening = withoutTypedFields(planOf(spec));
  // An empty form needs no fields but those that its guards are given.
  const needed = initial || load ? opening : planOfProviders(spec, opening);
  return uniform({ ...form, ...stepsFor(needed, advices), execute });
}

/** What is left are the fields that are not typed into the form, such as those of the path. */
function withoutTypedFields(plan: Plan): Plan {
  const typed = plan.shape.members.filter((member) => placeInForm(plan, member));
  const remedy = '"initial" and "load" are given only the fields that do not come from the body.';
  const lenient = { ...plan, shape: { ...plan.shape, remedy }, unknownInQuery: 'ignore' } as const;
  return planWithout(lenient, (name) => typed.some((member) => member.name === name));
}
