import type { Values } from '../../description/description.js';
import type { Source } from '../../errors/issue.js';
import { emptyObject, own, type PlainObject } from '../../support/plain.js';
import { FAILED, isFailed, type Reader, type Reading } from '../reading.js';
import { generate } from './generate.js';

/** Compiling costs about as much as this many plain readings save. */
export const USES_BEFORE_COMPILING = 32;

/** One member of an object: where its value is, and how it is read. */
export interface Slot {
  readonly name: string;
  /** Which of the collector's arguments holds it. */
  readonly holder: Holder;
  /** Undefined if `read` takes the whole holder, and says itself where its findings are. */
  readonly key: string | undefined;
  readonly source: Source | undefined;
  readonly read: Reader;
}

export type Holder = 0 | 1 | 2 | 3;

/** A nested object has one holder. A request has its body, query and path, and then itself. */
type Collect<Whole> = (
  reading: Reading,
  first: Values,
  second?: Values,
  third?: Values,
  whole?: Whole,
) => PlainObject;

export interface Layout<Whole> {
  /** Of the object that is made. */
  readonly prototype: object;
  /** The holders whose other keys are of interest. */
  readonly counted: readonly Holder[];
  /** Called at least whenever one of them has a key that no slot takes. */
  readonly report: (reading: Reading, first: Values, whole: Whole | undefined) => void;
}

/** Reads every member into a new object. Once it is hot, the loop is written out as code. */
export class Collector<Whole = undefined> {
  collect: Collect<Whole>;

  constructor(slots: readonly Slot[], layout: Layout<Whole>) {
    const loop = looping(slots, layout);
    let uses = 0;
    this.collect = (reading, first, second, third, whole) => {
      if (++uses > USES_BEFORE_COMPILING) this.collect = unrolled(slots, layout) ?? loop;
      return loop(reading, first, second, third, whole);
    };
  }
}

function looping<Whole>(slots: readonly Slot[], layout: Layout<Whole>): Collect<Whole> {
  const { prototype, counted, report } = layout;
  return (reading, first, second, third, whole) => {
    const values = emptyObject(prototype);
    let mark = reading.findings.length;
    let others = 0;
    for (const holder of counted) {
      others += Object.keys((holder === 0 ? first : second) ?? {}).length;
    }
    for (const slot of slots) {
      const { name, holder, key, source, read } = slot;
      const data = holder === 0 ? first : holder === 1 ? second : third;
      const sent = key === undefined ? whole : data && own(data, key);
      if (sent !== undefined && isCounted(slot, slots, counted)) others--;
      const value = (values[name] = read(sent, reading));
      if (isFailed(value)) mark = reading.locate(mark, key, source);
    }
    if (others !== 0) report(reading, first, whole);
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
function unrolled<Whole>(
  slots: readonly Slot[],
  { prototype, counted, report }: Layout<Whole>,
): Collect<Whole> | undefined {
  const collect = generate((bind) => {
    const steps = slots.map((slot, index) => {
      const [data, key] = [`holder${slot.holder}`, JSON.stringify(slot.key)];
      // A name that somebody gave every object must not pass for one that was sent.
      const isInherited = `${bind(Object.prototype)}[${key}] !== undefined`;
      const member = `${isInherited} ? ${bind(own)}(${data}, ${key}) : ${data}[${key}]`;
      return `
        sent = ${slot.key === undefined ? data : member};
        ${isCounted(slot, slots, counted) ? 'if (sent !== undefined) others--;' : ''}
        const value${index} = ${bind(slot.read)}(sent, reading);
        if (value${index} === ${bind(FAILED)}) {
          mark = reading.locate(mark, ${bind(slot.key)}, ${bind(slot.source)});
        }`;
    });
    const values = slots.map((_, index) => `value${index}`).join();
    const stores = slots.map(({ name }, index) => `this[${JSON.stringify(name)}] = value${index};`);
    return `
      function Values(${values}) { ${stores.join('')} }
      Values.prototype = ${bind(prototype)};
      return (reading, holder0, holder1, holder2, holder3) => {
        let mark = reading.findings.length, others = 0, sent;
        ${counted.map((holder) => `for (const key in holder${holder}) others++;`).join('')}
        ${steps.join('')}
        if (others !== 0) ${bind(report)}(reading, holder0, holder3);
        return new Values(${values});
      };`;
  });
  // Sound: that is the source of such a function.
  return collect as Collect<Whole> | undefined;
}
