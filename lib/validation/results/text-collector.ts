import type { Values } from '../../description/description.js';
import { interned } from '../../support/bounded-cache.js';
import {
  USES_BEFORE_COMPILING,
  looping,
  unrolled,
  type Ending,
  type Slot,
} from '../containers/collector.js';
import { FAILED, type ValidationContext } from '../context.js';

/** As Collector, for members whose validators give JSON text. It gives the object's text, or FAILED. */
export class TextCollector {
  collect: (context: ValidationContext, object: Values) => unknown;

  constructor(slots: readonly (Slot & { readonly quote: string })[]) {
    const layout = { prototype: Object.prototype, counted: [], report: () => undefined };
    const loop = looping(slots, layout);
    // What stands before each value, and after the last.
    const labels = slots.map(({ name, quote }, at) => {
      const before = at === 0 ? '{' : `${slots[at - 1]?.quote ?? ''},`;
      return `${before}${JSON.stringify(name)}:${quote}`;
    });
    const closing = `${slots.at(-1)?.quote ?? '{'}}`;
    const joining = (context: ValidationContext, object: Values): unknown => {
      const values = loop(context, object);
      const texts = slots.map(({ name }) => values[name]);
      if (texts.includes(FAILED)) return FAILED;
      return labels.map((label, at) => label + String(texts[at])).join('') + closing;
    };
    const ending: Ending = (bind, values) => {
      const pieces = labels.map((label, at) => `${bind(interned(label))} + ${values[at] ?? ''} + `);
      return `mark > start ? ${bind(FAILED)} : ${pieces.join('')}${bind(closing)}`;
    };
    let uses = 0;
    this.collect = (context, object) => {
      if (++uses > USES_BEFORE_COMPILING) this.collect = unrolled(slots, layout, ending) ?? joining;
      return joining(context, object);
    };
  }
}
