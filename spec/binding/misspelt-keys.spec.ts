import { expect } from 'chai';
import { ParsedInput, SpecError, endpoint, list, object, text } from 'safe-input';

describe('a slip in a spec', () => {
  it('is a SpecError when a class gives its fields through methods', () => {
    class Legacy {
      getRequiredInputs() {
        return { name: text() };
      }

      execute() {
        return 1;
      }
    }
    const half = { required: {}, getOptionalInputs: () => ({}) };
    for (const spec of [new Legacy(), half]) {
      expect(() => ParsedInput.from({}).validate(spec)).to.throw(SpecError, 'is never called');
      expect(() => object(spec)).to.throw(SpecError, 'is never called');
    }
  });

  const route = 'GET /posts/:slug';

  it("is a SpecError when a field nearly has the name of a route's unread parameter", () => {
    for (const optional of [{ slgu: text() }, { Slug: text() }, { a: text().from('path:slgu') }]) {
      expect(() => endpoint({ route, optional })).to.throw(SpecError, 'No field reads ":slug"');
    }
  });

  it('is not suspected where the spec is plain about it', () => {
    const specs = [
      { optional: { slug: text(), slgu: text() } },
      { optional: { slgu: text().from('query') } },
      { optional: { slugs: list(text()) } },
      { optional: { plug: text() }, ignore: ['slug'] },
    ];
    for (const spec of specs) expect(() => endpoint({ route, ...spec })).not.to.throw();
  });
});
