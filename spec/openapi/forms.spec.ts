import { expect } from 'chai';
import { Engine, authorize, formFlow } from 'safe-input/engine';
import { openApi } from 'safe-input/openapi';

describe("a form's GET in the document", () => {
  function operationsWith(more) {
    const respond = formFlow({ view: String, redirect: '/', ...more });
    const it = { route: 'POST /', advices: [authorize()], respond, execute: () => 0 };
    return openApi(new Engine({ endpoints: { it } }), { title: 'a', version: '1' }).paths['/'];
  }

  it('asks for a user only if it is an edit form, which the advices guard', () => {
    const { get, post } = operationsWith({ initial: () => ({}) });
    expect(get.security).to.have.length(1).and.deep.equal(post.security);
    expect(operationsWith({}).get.security).to.equal(undefined);
  });
});
