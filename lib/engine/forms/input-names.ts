import type { Plan } from '../../binding/plan.js';
import { inputName, quoted } from '../../errors/names.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { inputsAt, inputsUnderAny, keysOf, type Input } from '../../binding/form-inputs.js';

export interface Named {
  /** Without a `[]` at its end. */
  readonly name: string;
  readonly keys: readonly string[];
  readonly inputs: readonly Input[];
}

/** Finds the fields of a name once for each drawing of a form, however deep the sender's rows go. */
export class InputNames {
  private readonly known = new Map<string, Named>();

  /** With no plan, as for an outcome that a test has made, any name will do. */
  constructor(private readonly plan: Plan | undefined) {}

  /** Throws for a name that the form does not have. */
  get(name: string): Named {
    const found = this.find(name);
    if (!this.plan || found.inputs.length > 0) return found;
    throw new SpecError(`The form has no input named ${quoted(name)}`);
  }

  find(name: string): Named {
    const known = this.known.get(name);
    if (known) return known;
    const keys = keysOf(name);
    const inputs = this.plan ? inputsAt(this.plan, keys) : [];
    const found = { name: inputName(keys), keys, inputs };
    this.known.set(name, found);
    return found;
  }

  under(outer: Named, key: string): Named {
    const name = `${outer.name}[${key}]`;
    const found = { name, keys: [...outer.keys, key], inputs: inputsUnderAny(outer.inputs, key) };
    if (found.inputs.length > 0) this.known.set(name, found);
    return found;
  }
}
