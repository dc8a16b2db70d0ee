import { assertSpec, planOf } from '../../binding/plan.js';
import { assertOption } from '../../errors/options.js';
import { untyped } from '../../fields/field.js';
import { bodyConfigOf } from '../../http/incoming-body.js';
import { errorMappersOf, guardsOf } from '../../http/published.js';
import type { StreamingResponder } from '../../pipeline/contracts.js';
import { presenterOf } from '../../pipeline/settings.js';
import type { Spec } from '../../pipeline/spec.js';
import { json, onlyWritesJson } from '../responders/json.js';
import { withDefaults } from './defaults.js';
import { formFor, pageFor, withLenientQuery } from './form-target.js';
import { functions, type Settings } from './options.js';
import { stepsFor } from './provider.js';
import { uniform, type Operation } from './target.js';

export function operationFor(name: string, given: Spec, settings: Settings): Operation {
  // Some slips, such as a misspelt key, are not in the copy that is planned below.
  assertSpec(given);
  assertOption(given.execute !== undefined, `The endpoint "${name}" has no execute()`);
  const spec = withLenientQuery(withDefaults(given, settings.defaults));
  const advices = [...settings.advices, ...functions(spec.advices, 'advices')];
  const errors = [...errorMappersOf(spec), ...settings.errors];
  const isGuarded = guardsOf(advices).length > 0;
  const shared = { name, spec, settings, errors, advices, isGuarded };
  const respond = responderOf(spec);
  return uniform({
    ...shared,
    ...stepsFor(planOf(spec), advices),
    body: bodyConfigOf(spec),
    execute: untyped(given.execute, `"${name}" as execute`).bind(given),
    present: presenterOf(spec, { asJson: onlyWritesJson(respond), lenient: settings.isLenient }),
    respond,
    form: formFor(shared, respond),
  });
}

/** For a handler of the user's. Its result is `{ input }`, since a field may be named `then`. */
export function validationFor(name: string, given: Spec, settings: Settings): Operation {
  assertSpec(given);
  const spec = withLenientQuery(given);
  assertOption(
    !spec.respond?.load,
    'A form with "load" needs an execute(), and no handler of your own',
  );
  assertOption(
    !spec.advices?.length,
    `An endpoint's advices run around its execute(), as do the "provide" and "errors" of its ` +
      'groups, so a handler of your own would skip them',
  );
  const shared = { name, spec, settings, errors: [], advices: [], isGuarded: false };
  const respond = responderOf(spec);
  return uniform({
    ...shared,
    ...stepsFor(planOf(spec)),
    body: bodyConfigOf(spec),
    execute: (input) => ({ input }),
    present: undefined,
    respond,
    // The handler may be where the guard is, so `initial` is not called.
    form: pageFor(shared, respond),
  });
}

function responderOf({ respond }: Spec): StreamingResponder {
  // Sound: an endpoint's responder is given that endpoint's results alone.
  return (respond ?? json()) as StreamingResponder;
}
