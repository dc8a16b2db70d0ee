import { describing, type Description, type Member } from '../description/description.js';
import { objectShape } from '../description/object-shape.js';
import { fieldsWithin, isUnion } from '../description/walk.js';
import { resultFieldOf } from '../pipeline/settings.js';
import type { Spec } from '../pipeline/spec.js';

const ANYTHING = describing({ kind: 'anyJson' });
const NULL = describing({ kind: 'oneOf', options: [null] });

/** The field of a successful reply's body: that of `returns`, with what `successFields` adds. */
export function bodyFieldOf(spec: Spec): Description | undefined {
  const result = resultFieldOf(spec);
  const fields = spec.respond?.success?.fields;
  if (fields === undefined) return result;
  const added = Object.entries(fields === 'unknown' ? {} : fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]): Member => ({ name, field: constantField(value), required: true }));
  const merged = (members: readonly Member[], rest?: Description): Description => {
    const kept = members.filter(({ name }) => !added.some((one) => one.name === name));
    return describing(
      objectShape([...kept, ...added], { rest: fields === 'unknown' ? ANYTHING : rest }),
    );
  };
  if (result === undefined) return merged([], spec.returns === null ? undefined : ANYTHING);
  const under = (field: Description): Description =>
    merged([{ name: 'result', field, required: true }]);
  const branches = fieldsWithin([result], isUnion).flatMap((field) => {
    const { shape } = field;
    const ifNull = field.nullable ? [under(NULL)] : [];
    if (isUnion(field)) return ifNull;
    if (shape.kind === 'object') return [merged(shape.members, shape.rest), ...ifNull];
    if (shape.kind === 'record') return [merged([], shape.value), ...ifNull];
    return shape.kind === 'anyJson' ? merged([], ANYTHING) : under(field);
  });
  return branches.length === 1 ? branches[0] : describing({ kind: 'anyOf', branches });
}

function constantField(value: unknown): Description {
  const isLiteral =
    typeof value === 'string' ||
    typeof value === 'boolean' ||
    (typeof value === 'number' && Number.isFinite(value));
  return isLiteral ? describing({ kind: 'oneOf', options: [value] }) : ANYTHING;
}
