import type { ObjectShape, Place } from '../description/description.js';
import { isContainer } from '../description/kinds.js';
import { assertOption } from '../errors/options.js';
import { closestName } from '../errors/suggest.js';
import { keysOfName, type FormSyntax } from '../parsers/form/syntax.js';
import type { Route } from './route.js';

// A name that no request can have would leave its field absent without a sign.

interface Names {
  readonly shape: ObjectShape;
  readonly route: Route | undefined;
  readonly querySyntax: FormSyntax;
}

export function assertNamesCanMatch({ shape, route, querySyntax }: Names): void {
  if (route) assertParametersAreRead(route, shape);
  for (const { name: own, field } of shape.members) {
    const places = field.sources ?? [];
    const reasons = places.map(({ source, name = own }) => whyNot(source, name, querySyntax));
    // Its own name may be meant for another of its sources.
    const reason = reasons.find(
      (one, index) => one && (places[index]?.name ?? reasons.every(Boolean)),
    );
    assertOption(reason === undefined, `The field "${own}" can never be found: ${reason ?? ''}`);
  }
}

function whyNot(source: Place['source'], name: string, { dots }: FormSyntax): string | undefined {
  if (source === 'header' && name.includes('*')) {
    return `there are no wildcards such as "${name}"; give each header a field`;
  }
  const isImpossible =
    (source === 'header' && /[\s"(),/;<=>?@[\\\]{}]|.:/.test(name)) ||
    (source === 'cookie' && /[;=]/.test(name)) ||
    (source === 'query' && keysOfName(name, dots) === undefined);
  return isImpossible ? `no ${source} has a name such as "${name}"` : undefined;
}

/** Otherwise the field is sought in the query or the body, and the path's value is lost. */
export function assertParametersAreRead(route: Route, { members, allows }: ObjectShape): void {
  const sought = members.flatMap(({ name, field }) => {
    if (field.sources === undefined) return isContainer(field.shape) ? [] : name;
    return field.sources.flatMap((place) => (place.source === 'path' ? (place.name ?? name) : []));
  });
  const strays = sought.filter((name) => !route.names.includes(name));
  for (const parameter of route.names) {
    if (allows(parameter) || sought.includes(parameter)) continue;
    const cut = strays.find(
      (name) => name.startsWith(parameter) && route.path.includes(`:${name}`),
    );
    const joined = cut?.replace(/\W/g, '_') ?? '';
    assertOption(
      cut === undefined,
      `The route ${route.path} has the parameter ":${parameter}", since a name there has only letters, ` +
        `digits and "_". Write ":${joined}", and give the field .from('path:${joined}').`,
    );
    const near = closestName(parameter, strays);
    assertOption(
      near === undefined,
      `No field reads ":${parameter}" of the route ${route.path}; is "${near ?? ''}" meant to? ` +
        `If not, list "${parameter}" under "ignore".`,
    );
  }
}
