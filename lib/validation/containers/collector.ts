import type { Values } from '../../description/description.js';
import type { Source } from '../../errors/issue.js';
import { emptyObject, own, type PlainObject } from '../../support/plain.js';
import { FAILED, isFailed, type ValidationContext, type Validator } from '../context.js';
import { generate, type Bind } from './code-generation.js';

/** Compiling costs about as much as this many runs of the plain loop would save. */
export const USES_BEFORE_COMPILING = 32;

/** One member of an object: where its value is, and how it is read. */
export interface Slot {
  readonly name: string;
  /** Which of the collector's arguments holds it. */
  readonly holder: Holder;
  /** Undefined if `validate` takes the whole holder, and says itself where its issues are. */
  readonly key: string | undefined;
  readonly source: Source | undefined;
  readonly validate: Validator;
}

/** A nested object has one holder. For a request, `object` is its body. */
export type Holder = 'object' | 'query' | 'path' | 'request';

type Collect<Whole> = (
  context: ValidationContext,
  object: Values,
  query?: Values,
  path?: Values,
  request?: Whole,
) => PlainObject;

export interface Layout<Whole> {
  /** Of the object that is made. */
  readonly prototype: object;
  /** The holders whose other keys are of interest. */
  readonly counted: readonly Holder[];
  /** Called at least whenever one of them has a key that no slot takes. */
  readonly report: (context: ValidationContext, object: Values, request: Whole | undefined) => void;
}

/** Writes the expression that generated code returns, from the names of the members' values. */
export type Ending = (bind: Bind, values: readonly string[]) => string;

/** Reads every member into a new object. Once it is hot, the loop is written out as code. */
export class Collector<Whole = undefined> {
  collect: Collect<Whole>;

  constructor(slots: readonly Slot[], layout: Layout<Whole>) {
    const loop = looping(slots, layout);
    let uses = 0;
    this.collect = (context, object, query, path, request) => {
      if (++uses > USES_BEFORE_COMPILING) this.collect = unrolled(slots, layout) ?? loop;
      return loop(context, object, query, path, request);
    };
  }
}

/** Reads getters too, but a name that somebody gave every object must not pass for a member. */
function memberOf(holder: Values, key: string): unknown {
  return key in Object.prototype ? own(holder, key) : holder[key];
}

export function looping<Whole>(slots: readonly Slot[], layout: Layout<Whole>): Collect<Whole> {
  const { prototype, counted, report } = layout;
  return (context, object, query = {}, path = {}, request) => {
    const holders = { object, query, path, request: {} };
    const values = emptyObject(prototype);
    let mark = context.issues.length;
    let others = 0;
    for (const holder of counted) others += Object.keys(holders[holder]).length;
    for (const slot of slots) {
      const { name, holder, key, source, validate } = slot;
      const sent = key === undefined ? request : memberOf(holders[holder], key);
      if (sent !== undefined && isCounted(slot, slots, counted)) others--;
      const value = (values[name] = validate(sent, context));
      if (isFailed(value)) mark = context.locate(mark, key, source);
    }
    if (others !== 0) report(context, object, request);
    return values;
  };
}

/** A key that two slots take must not be counted twice. If neither counts it, `report` sorts it out. */
function isCounted(slot: Slot, slots: readonly Slot[], counted: readonly Holder[]): boolean {
  const { name, holder, key } = slot;
  if (!counted.includes(holder)) return false;
  return (
    key === name ||
    slots.every((other) => other === slot || other.holder !== holder || other.key !== key)
  );
}

/** The same loop with each name in the code, which is what makes reading a property quick. */
export function unrolled<Whole>(
  slots: readonly Slot[],
  { prototype, counted, report }: Layout<Whole>,
  ending: Ending = (_, values) => `new Values(${values.join()})`,
): Collect<Whole> | undefined {
  const collect = generate((bind) => {
    const steps = slots.map((slot, index) => {
      const [data, key] = [slot.holder, JSON.stringify(slot.key)];
      const isInherited = `${bind(Object.prototype)}[${key}] !== undefined`;
      const member = `${isInherited} ? ${bind(memberOf)}(${data}, ${key}) : ${data}[${key}]`;
      return `
        sent = ${slot.key === undefined ? data : member};
        ${isCounted(slot, slots, counted) ? 'if (sent !== undefined) others--;' : ''}
        const value${index} = ${bind(slot.validate)}(sent, context);
        if (value${index} === ${bind(FAILED)}) {
          mark = context.locate(mark, ${bind(slot.key)}, ${bind(slot.source)});
        }`;
    });
    const values = slots.map((_, index) => `value${index}`);
    const stores = slots.map(({ name }, index) => `this[${JSON.stringify(name)}] = value${index};`);
    return `
      function Values(${values.join()}) { ${stores.join('')} }
      Values.prototype = ${bind(prototype)};
      return (context, object, query, path, request) => {
        const start = context.issues.length;
        let mark = start, others = 0, sent;
        ${counted.map((holder) => `for (const key in ${holder}) others++;`).join('')}
        ${steps.join('')}
        if (others !== 0) ${bind(report)}(context, object, request);
        return ${ending(bind, values)};
      };`;
  });
  // Sound: that is the source of such a function.
  return collect as Collect<Whole> | undefined;
}
