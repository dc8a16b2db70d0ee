/** The endpoint and requests that commands-v1-more-fields.jsonl was written from. Keep them as they are. */
export function everyField(s) {
  const address = s.object({ optional: s.partial({ city: s.line(), flat: s.text().nullable() }) });
  const node = s.object({ required: { n: s.integer() }, optional: { next: s.lazy(() => node) } });
  return {
    route: 'POST /',
    optional: {
      title: s.line(),
      notes: s.multiline(),
      price: s.decimal({ scale: 2, locale: 'de' }),
      coerced: s.decimal({ locale: 'de' }).coerce(),
      big: s.bigInteger({ min: 0 }),
      paid: s.dateTime({ format: 'unix' }),
      box: s.checkbox(),
      ids: s.list(s.integer(), { separator: ',', unique: true }),
      names: s.record(s.text(), { key: s.oneOf(['en', 'de']) }),
      event: s.variant(
        'type',
        { paid: s.object({}) },
        { otherwise: s.object({ unknown: 'ignore' }) },
      ),
      either: s.anyOf([s.integer(), s.line()]),
      size: s.integer().default(20),
      address,
      node,
      tenant: s.text().from('context'),
    },
    execute: (input) => JSON.parse(JSON.stringify(input)),
  };
}

export const FORMS = [
  'title=+Zo%C3%AB+&notes=a%0D%0Ab&price=1.234,5&coerced=0,5&big=99999999999999999999&paid=1700000000&box=on',
  'ids=1,2&names[de]=Hallo&event[type]=refunded&event[why]=late&either=x&address[city]=Rom&address[flat]=',
  'node[n]=1&node[next][n]=2&either=7&event[type]=paid&size=',
];
