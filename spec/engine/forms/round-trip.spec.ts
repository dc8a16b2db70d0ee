import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { controlsOf, openForm, textsOf } from '../../support/forms.ts';
import { forAllAsync } from '../../support/property.ts';
import { anySpec, build } from '../../support/random-specs.ts';
import {
  comparable,
  hidesSomething,
  outside,
  recordsFor,
  unmapped,
} from '../../support/stored-records.ts';

const MARKINGS = fc.constantFrom({}, { marksLists: false }, { marksRows: false });

const open = (recipe, stored, marking) =>
  openForm(build(recipe), stored, (form) => controlsOf(form, recipe, marking));

const shownOn = ({ controls }) =>
  controls.flatMap((one) =>
    textsOf(one).flatMap((text) => (text ? [[one.attributes.name, text]] : [])),
  );

describe('an edit form of a random spec', function () {
  this.timeout(120_000 * Number(process.env.SCALE ?? 1));

  it('changes nothing when it is saved untouched', async () => {
    let exact = 0;
    const holds = async (recipe, seed, marking) => {
      for (const { stored, mapped } of recordsFor(recipe, 4, seed)) {
        const page = await open(recipe, stored, marking);
        const saved = await page.save();
        const about = `${fc.stringify([stored, saved])} ${page.form.message}`;
        const fields = Object.entries({ ...recipe.required, ...recipe.optional });
        const expectKept = ([name, field]) =>
          expect(comparable(field, saved[name]), about).to.deep.equal(
            comparable(field, mapped[name]),
          );
        if (!hidesSomething(recipe)) {
          expect(saved && Object.keys(saved), about).to.have.members(Object.keys(mapped));
          fields.forEach(expectKept);
          const isBlocked = (one) => one.attributes?.required && !textsOf(one).some(Boolean);
          expect(page.controls.filter(isBlocked), about).to.deep.equal([]);
          exact++;
          continue;
        }
        // A secret or a file is not provided, so one that is required must be given again.
        for (const [name, field] of fields) {
          if (hidesSomething(field)) continue;
          if (saved) expectKept([name, field]);
          else expect(page.form.errors, about).to.not.have.property(name);
        }
        const plain = await open(unmapped(recipe), stored, marking);
        const [shown, again] = [shownOn(plain), await plain.save()];
        if (again) expect(shownOn(await open(recipe, again, marking)), about).to.deep.equal(shown);
      }
    };
    await forAllAsync([anySpec({ files: true }), fc.nat(), MARKINGS], holds, 150);
    expect(exact).to.be.above(150);
  });

  it('changes only that value when one input is changed', async () => {
    let changed = 0;
    const holds = async (given, seed) => {
      fc.pre(!hidesSomething(given));
      const recipe = unmapped(given);
      const [{ stored }, other] = recordsFor(recipe, 2, seed);
      // Another record has texts that these inputs are likely to take.
      const others = (await open(recipe, other.stored)).controls;
      for (const { attributes, scope } of (await open(recipe, stored)).controls) {
        const twin = attributes && others.find((one) => one.attributes?.name === attributes.name);
        // Clearing an input may remove its row or group, on purpose.
        if (!twin || textsOf(twin).includes('')) continue;
        if (textsOf(twin).length === 0 && /\[\d+]$/.test(attributes.name)) continue;
        const page = await open(recipe, stored);
        const saved = await page.save({ [attributes.name]: textsOf(twin) });
        if (!saved) continue;
        const about = `${attributes.name} of ${fc.stringify([stored, saved])}`;
        expect(outside(saved, stored, scope), about).to.deep.equal(stored);
        changed += Number(!isDeepStrictEqual(saved, stored));
      }
    };
    await forAllAsync([anySpec(), fc.nat()], holds, 100);
    expect(changed).to.be.above(40);
  });
});
