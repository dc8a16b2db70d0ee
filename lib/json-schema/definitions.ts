import type { Schema, Side } from './scalars.js';

/** The schemas of a document that are written once, and referred to. */
export class Definitions {
  readonly schemas: Record<string, Schema> = {};
  private readonly references = new Map<object, Map<string, string>>();
  private unnamed = 0;

  constructor(
    /** Where `schemas` will stand, such as `#/$defs/`. */
    private readonly prefix: string,
  ) {}

  /** `write` is given the reference, so that a schema can refer to itself. */
  define(
    owner: object,
    variation: string,
    write: (reference: string) => Schema,
    wanted?: string,
    side?: Side,
  ): Schema {
    const known = this.references.get(owner) ?? new Map<string, string>();
    this.references.set(owner, known);
    const key = `${wanted ?? ''} ${variation}`;
    let $ref = known.get(key);
    if ($ref === undefined) {
      const name = this.freeName(wanted ?? `Schema${++this.unnamed}`, side);
      known.set(key, ($ref = this.prefix + name));
      this.schemas[name] = {};
      this.schemas[name] = write($ref);
    }
    return { $ref };
  }

  private freeName(wanted: string, side: Side | undefined): string {
    const isTaken = (name: string): boolean => Object.hasOwn(this.schemas, name);
    const stem = isTaken(wanted) && side === 'input' ? `${wanted}Input` : wanted;
    let name = stem;
    for (let count = 2; isTaken(name); count++) name = `${stem}${count}`;
    return name;
  }
}
