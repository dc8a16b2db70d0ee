import { mustBeSent, type Description, type Member } from '../../description/description.js';
import { isFlag, traitsOf } from '../../description/kinds.js';
import { hasOwnCommas } from '../../description/walk.js';
import type { Operation } from '../../engine/setup/target.js';
import { defaultOf, exampleOf } from '../../json-schema/members.js';
import { kebabCase, optionsOf, positionalsOf } from './fields.js';

type Row = readonly [string, string];

const DEEPEST_OPTION = 3;

function columns(rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`.trimEnd()).join('\n');
}

export function overview(program: string, operations: Iterable<Operation>): string {
  const rows = Array.from(operations, ({ name, spec }): Row => [name, spec.description ?? '']);
  return [
    `Usage: ${program} <command> [arguments] [options]`,
    `Commands:\n${columns(rows)}`,
    `Run "${program} <command> --help" to see what a command takes.`,
  ].join('\n\n');
}

export function usage(invocation: string, { spec, plan }: Operation): string {
  const positionals = positionalsOf(plan).map((member) => `<${kebabCase(member.name)}>`);
  const rows: Row[] = [
    ...optionsOf(plan).flatMap((member) => optionRows(member, `--${kebabCase(member.name)}`, 1)),
    ['-', 'Read the fields as JSON from standard input.'],
    ['--help', 'Show this text.'],
  ];
  return [
    ['Usage:', invocation, ...positionals, '[options]'].join(' '),
    ...(spec.description === undefined ? [] : [spec.description]),
    `Options:\n${columns(rows)}`,
    ...plan.shape.rules.flatMap(({ counts, fields }) => {
      const options = fields.map((name) => `--${kebabCase(name)}`).join(', ');
      return counts
        ? `Give ${counts === 'exactlyOne' ? 'exactly' : 'at least'} one of ${options}.`
        : [];
    }),
  ].join('\n\n');
}

function optionRows(own: Member, option: string, depth: number): Row[] {
  const { field, required } = own;
  const { shape } = field;
  if (shape.kind === 'object' && depth < DEEPEST_OPTION) {
    const rest = shape.rest ? [{ name: '<name>', field: shape.rest, required: false }] : [];
    return [...shape.members, ...rest].flatMap((member) =>
      optionRows(
        {
          ...member,
          required: required && member.required,
          field: { ...member.field, secret: field.secret || member.field.secret },
        },
        `${option}.${kebabCase(member.name)}`,
        depth + 1,
      ),
    );
  }
  const defaultValue = defaultOf(field);
  const example = exampleOf(field);
  const notes = [
    field.text,
    field.deprecated ? '(deprecated)' : undefined,
    example === undefined ? undefined : `(example: ${JSON.stringify(example)})`,
    mustBeSent(own) ? '(required)' : undefined,
    defaultValue === undefined ? undefined : `(default: ${JSON.stringify(defaultValue)})`,
  ];
  return [
    [isFlag(field) ? option : `${option} <${typeOf(field)}>`, notes.filter(Boolean).join(' ')],
  ];
}

function typeOf({ shape }: Description, inList = false): string {
  switch (shape.kind) {
    case 'list':
      return inList
        ? 'list'
        : `${typeOf(shape.item, true)}${shape.separator ?? (hasOwnCommas(shape.item) ? '' : ',')}...`;
    case 'oneOf':
      return shape.options.join('|');
    case 'string':
      return shape.format.name;
    case 'date':
      return shape.format?.spelling ?? 'YYYY-MM-DD';
    case 'time':
      return 'HH:MM[:SS]';
    case 'text':
      return shape.lines === 'one' ? 'line' : 'text';
    case 'dateTime':
      return shape.format?.name ?? 'date-time';
    case 'bigInteger':
      return `big-integer${rangeOf(shape)}`;
    case 'integer':
    case 'number':
    case 'decimal':
      return `${shape.kind}${rangeOf(shape)}${shape.locale ? `, as in ${shape.locale.example}` : ''}`;
    default:
      return traitsOf(shape).structure === 'varies' ? 'value' : kebabCase(shape.kind);
  }
}

type Bounds = Partial<Record<'min' | 'max' | 'above' | 'below', string | number | undefined>>;

function rangeOf({ min, max, above, below }: Bounds): string {
  const shown = (bound: Bounds['min'], sign = ''): string =>
    typeof bound === 'string' || Number.isFinite(bound) ? sign + String(bound) : '';
  const range = `${shown(min)}${shown(above, '>')}..${shown(max)}${shown(below, '<')}`;
  return range === '..' ? '' : ` ${range}`;
}
