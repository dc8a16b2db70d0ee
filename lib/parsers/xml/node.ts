import { bodyErrors } from '../../errors/request-errors.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { Annotated, type Note } from '../annotated.js';
import { TEXT_KEY, TYPE_KEY } from '../tree.js';
import type { XmlName } from './names.js';
import { isMixed, mixedText } from './text.js';

const NOTE: Note = { kind: 'node' };

/**
 * An element or an attribute. Its value is its text, null if it is nil, or an object of its
 * attributes, children and text. One key of that object holds a node, or a list of like nodes.
 */
export class XmlNode extends Annotated {
  constructor(
    value: unknown,
    readonly role: 'root' | 'element' | 'attribute',
    readonly name: XmlName,
    /** Its xsi:type. */
    readonly type?: XmlName,
    readonly hasChildren = false,
  ) {
    super(value, NOTE);
  }

  get isAttribute(): boolean {
    return this.role === 'attribute';
  }

  /** Whether it is in its parent's namespace, as an attribute with no prefix counts to be. */
  belongsTo(parent: XmlName): boolean {
    const { namespace } = this.name;
    return namespace === parent.namespace || (this.isAttribute && namespace.uri === '');
  }

  withValue(value: unknown): XmlNode {
    return new XmlNode(value, this.role, this.name, this.type, this.hasChildren);
  }

  /** Outside its document it is plain data, apart from its xsi:type. Nobody can tell if it is read. */
  override moved(): unknown {
    const { value, type } = this;
    if (isMixed(value)) throw bodyErrors.shape(mixedText(this.name.local));
    if (type === undefined || value === null) return value;
    const others = isPlainObject(value) ? value : value === '' ? {} : { [TEXT_KEY]: value };
    return new Annotated(value, {
      kind: 'typed',
      members: { ...others, [TYPE_KEY]: type.written },
    });
  }
}

/** The node at a key, or the first of them. There is none for text, or for a value that was changed. */
export function firstNode(sent: unknown): XmlNode | undefined {
  const first = isList(sent) ? sent[0] : sent;
  return first instanceof XmlNode ? first : undefined;
}
