// Helpers that are generic over specs and fields. Each is exported with no annotation, so the
// compiler must be able to name its type in a declaration file.
import * as s from 'safe-input';
import { defineApp, Engine } from 'safe-input/engine';
import { readInput } from 'safe-input/fetch';
import { safeInputFor, validInputs } from 'safe-input/testing';

type AnyField = s.FieldLike;
type FieldMap = Record<string, AnyField>;

export const read = <S extends s.Spec>(spec: S, data: unknown) =>
  s.ParsedInput.from(data).validate(spec);
export const tryRead = <S extends s.Spec>(spec: S, data: unknown) =>
  s.ParsedInput.from(data).tryValidate(spec);
export const plain = <S extends s.Spec>(spec: S, data: unknown) => s.unseal(read(spec, data));
export const sent = <S extends s.Spec>(spec: S, data: unknown) => s.provided(read(spec, data));
export const logged = <S extends s.Spec>(spec: S, data: unknown) => s.redact(read(spec, data));
export const fetched = <S extends s.Spec>(spec: S, request: Request) => readInput(request, spec);
export const generated = <S extends s.Spec>(spec: S) =>
  [validInputs(spec), safeInputFor(spec)] as const;

export const patch = <Map extends FieldMap>(fields: Map) => s.partial(fields);
export const strict = <Map extends FieldMap>(required: Map) => s.object({ required });
export const loose = <Map extends FieldMap>(optional: Map) =>
  s.object({ optional, rest: s.text() });
export const page = <Item extends AnyField>(item: Item) =>
  s.object({ required: { items: s.list(item) } });
export const byName = <Item extends AnyField>(item: Item) => s.record(item);
export const either = <A extends AnyField, B extends AnyField>(a: A, b: B) => s.anyOf([a, b]);
export const later = <Item extends AnyField>(item: Item) => s.lazy(() => item);
export const tagged = <Map extends FieldMap>(branches: Map) => s.variant('kind', branches);
export const typed = <Value, Input>(field: s.Field<Value, Input>) => field.coerce().nullable();
export const echo = <Map extends FieldMap>(required: Map) =>
  s.endpoint({ required, execute: (input) => input });

export const { endpoint, group, engine } = defineApp<{ count: number }, string>();
export const { run } = new Engine({ endpoints: { it: echo({ n: s.integer() }) } });
export const firstIssue = ({ issues: [issue] }: s.InputError) => issue && { ...issue };
