import { expect } from 'chai';
import fc from 'fast-check';
import { html } from 'hono/html';
import * as s from 'safe-input';
import { Engine, formFlow } from 'safe-input/engine';
import { listener } from 'safe-input/node';
import { withBrowser } from '../../support/browser.ts';
import { controlsOf, textsOf } from '../../support/forms.ts';
import { forAllAsync } from '../../support/property.ts';
import { anySpec, build } from '../../support/random-specs.ts';
import { listen } from '../../support/servers.ts';
import { hidesSomething, outside, recordsFor, unmapped } from '../../support/stored-records.ts';

function markup({ attributes, options, hidden }) {
  const markers = hidden.map(
    ({ name, value }) => html`<input type="hidden" name="${name}" value="${value}" />`,
  );
  if (attributes === undefined) return markers;
  const spelled = Object.entries(attributes).map(
    ([key, value]) => html` ${key}="${value === true ? '' : value}"`,
  );
  const choices = options.map(
    ({ value, selected }) => html`<option value="${value}" ${selected && 'selected'}></option>`,
  );
  if (options.length > 0) {
    return html`<select ${spelled}>
        ${choices}</select
      >${markers}`;
  }
  if (attributes.type) return html`<input ${spelled} />${markers}`;
  return html`<textarea ${spelled}>${'\n'}${attributes.value}</textarea>${markers}`;
}

describe('an edit form of a random spec, in Chromium', function () {
  this.timeout(300_000);
  const openPage = withBrowser();
  let server, serve, page;

  before(async () => {
    server = await listen((request, response) => serve(request, response));
    page = await openPage();
  });
  after(() => server?.close());

  /** Gives the controls, and `save()`, which gives what `execute` got. */
  async function open(recipe, stored, encoding) {
    let controls, saved;
    const view = (form) => {
      controls = controlsOf(form, recipe);
      return html`<form method="post" enctype="${encoding}">
        ${controls.map(markup)}<button>Save</button>
      </form>`;
    };
    const endpoints = {
      edit: {
        ...build(recipe),
        route: 'POST /',
        execute: (input) => void (saved = s.unseal(input)),
        respond: formFlow({ initial: () => stored, view, redirect: '/done' }),
      },
    };
    serve = listener(new Engine({ endpoints }));
    expect((await page.goto(server.url)).status()).to.equal(200);
    const save = async () => {
      const blocked = await page.$$eval('form :invalid', (all) => all.map(({ name }) => name));
      if (blocked.length === 0) {
        await Promise.all([page.waitForEvent('load'), page.click('button')]);
      }
      return saved;
    };
    return { controls, save };
  }

  const recipes = anySpec()
    .filter((recipe) => !hidesSomething(recipe))
    .map(unmapped);
  const encodings = fc.constantFrom('application/x-www-form-urlencoded', 'multipart/form-data');

  it('changes nothing when it is saved untouched', () => {
    const holds = async (recipe, seed, encoding) => {
      const [{ stored }] = recordsFor(recipe, 1, seed);
      expect(
        await (await open(recipe, stored, encoding)).save(),
        fc.stringify(stored),
      ).to.deep.equal(stored);
    };
    return forAllAsync([recipes, fc.nat(), encodings], holds, 80);
  });

  it('changes only that value when one input is changed', async () => {
    let changed = 0;
    const holds = async (recipe, seed, encoding) => {
      const [{ stored }, other] = recordsFor(recipe, 2, seed);
      const others = (await open(recipe, other.stored, encoding)).controls;
      const { controls, save } = await open(recipe, stored, encoding);
      const changes = controls.flatMap((own) => {
        const twin =
          own.attributes && others.find((one) => one.attributes?.name === own.attributes.name);
        const texts = twin && textsOf(twin);
        const isChange = texts && !texts.includes('') && String(texts) !== String(textsOf(own));
        return isChange && twin.attributes.type === own.attributes.type ? { ...own, texts } : [];
      });
      fc.pre(changes.length > 0);
      const { attributes, scope, texts } = changes[seed % changes.length];
      await page.$eval('form', setControl, [attributes.name, texts]);
      const saved = await save();
      if (!saved) return;
      expect(outside(saved, stored, scope), `${scope} of ${fc.stringify(stored)}`).to.deep.equal(
        stored,
      );
      changed++;
    };
    await forAllAsync([recipes, fc.nat(), encodings], holds, 40);
    expect(changed).to.be.above(20);
  });
});

/** Runs in the browser. */
function setControl(form, [name, texts]) {
  const control = [...form.querySelectorAll('[name]')].find(
    (one) => one.getAttribute('name') === name,
  );
  if (control.type === 'checkbox') control.checked = texts.length > 0;
  else if (!control.options) control.value = texts[0];
  else for (const option of control.options) option.selected = texts.includes(option.value);
}
