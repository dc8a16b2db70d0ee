import { expect } from 'chai';
import { isPublicMember, publicApi } from '../support/public-api.ts';

describe('every public name', function () {
  this.timeout(60_000);

  it('has a doc comment', () => {
    const { checker, exported } = publicApi();
    const members = exported
      .flatMap((symbol) => [...(symbol.members?.values() ?? [])])
      .filter(isPublicMember);
    const lacking = [...exported, ...members].filter(
      (symbol) => symbol.getDocumentationComment(checker).length === 0,
    );

    expect(exported.length).to.be.above(90);
    expect(
      lacking.map(({ name, parent }) => `${parent.name.split('/').at(-1)} ${name}`),
    ).to.deep.equal([]);
  });
});
