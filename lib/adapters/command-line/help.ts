import { mustBeSent, type Description, type Member } from '../../description/description.js';
import { isFlag, traitsOf } from '../../description/kinds.js';
import { hasOwnCommas } from '../../description/walk.js';
import type { Entry } from '../../engine/setup.js';
import { defaultOf } from '../../json-schema/members.js';
import { kebabCase, optionsOf, positionalsOf } from './fields.js';

type Row = readonly [string, string];

const DEEPEST_OPTION = 3;

function columns(rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`.trimEnd()).join('\n');
}

export function overview(program: string, entries: Iterable<Entry>): string {
  const rows = Array.from(entries, ({ name, spec }): Row => [name, spec.description ?? '']);
  return [
    `Usage: ${program} <command> [arguments] [options]`,
    `Commands:\n${columns(rows)}`,
    `Run "${program} <command> --help" to see what a command takes.`,
  ].join('\n\n');
}

export function usage(invocation: string, { spec, plan }: Entry): string {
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
  ].join('\n\n');
}

function optionRows(own: Member, option: string, depth: number): Row[] {
  const { field, required } = own;
  const { shape } = field;
  if (shape.kind === 'object' && depth < DEEPEST_OPTION) {
    return shape.members.flatMap((member) =>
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
  const notes = [
    field.text,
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
    case 'text':
      return shape.lines === 'one' ? 'line' : 'text';
    case 'dateTime':
      return shape.format ?? 'date-time';
    case 'bigInteger':
      return `big-integer${rangeOf(shape)}`;
    case 'integer':
    case 'number':
    case 'decimal':
      return `${shape.kind}${rangeOf(shape)}${shape.locale ? `, as in ${shape.locale.example}` : ''}`;
    default:
      return traitsOf(shape).structure === 'any' ? 'value' : kebabCase(shape.kind);
  }
}

function rangeOf(bounds: Readonly<Record<'min' | 'max', string | number | undefined>>): string {
  const shown = [bounds.min, bounds.max].map((bound) =>
    typeof bound === 'string' || Number.isFinite(bound) ? bound : '',
  );
  return shown.every((bound) => bound === '') ? '' : ` ${shown.join('..')}`;
}
