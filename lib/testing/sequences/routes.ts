import type { Operation } from '../../engine/setup/target.js';
import { resultFieldOf } from '../../pipeline/settings.js';
import { cachedFor } from '../../support/bounded-cache.js';
import { kindsIn, wordsIn } from './labels.js';

/** What an endpoint's route says about the things that it deals with. */
export interface Address {
  readonly method: string | undefined;
  /** The path with `:` for each parameter, such as `/posts/:/comments`. */
  readonly pattern: string;
  /** Each with the kinds of thing that the segment before it names. */
  readonly parameters: ReadonlyMap<string, readonly string[]>;
  /** The parameter that ends the path, if one does. */
  readonly last: string | undefined;
  /** What its input and its result may be about. */
  readonly kinds: readonly string[];
}

const parameterIn = (segment = ''): string | undefined => /^(?:\*\*)?:(\w+)/.exec(segment)?.[1];

export const addressOf = cachedFor(({ name, plan: { route }, spec }: Operation): Address => {
  const segments = route?.path.split('/').filter(Boolean) ?? [];
  const literals = segments.filter((segment) => parameterIn(segment) === undefined);
  const parameters = segments.flatMap((segment, index) => {
    const parameter = parameterIn(segment);
    return parameter === undefined
      ? []
      : [[parameter, kindsIn(segments[index - 1] ?? '')] as const];
  });
  const last = parameterIn(segments.at(-1));
  const [final = '', before = ''] = literals.toReversed();
  // "/posts/:id/comments" is about comments, but "/posts/:id/publish" is about a post.
  const isCollection = last !== undefined || final.endsWith('s');
  const fromRoute = isCollection ? kindsIn(final) : [...wordsIn(final), ...kindsIn(before)];
  return {
    method: route?.method,
    pattern: segments.map((segment) => (parameterIn(segment) ? '/:' : `/${segment}`)).join(''),
    parameters: new Map(parameters),
    last,
    kinds: [...(route ? fromRoute : wordsIn(name)), ...kindsIn(resultFieldOf(spec)?.name ?? '')],
  };
});

export const isRead = (operation: Operation): boolean =>
  ['GET', 'HEAD'].includes(addressOf(operation).method ?? '');
