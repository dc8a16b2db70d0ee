import { expect } from 'chai';
import { InvalidValue, SpecError, integer, list, object, record, text } from 'safe-input';
import { FORM, faults, fromJson } from '../support/requests.ts';

const person = object({ required: { first_name: text() }, optional: { age: integer() } });
const hydrated = (field) =>
  fromJson({ v: [{ first_name: 'Zoë' }] }, { required: { v: list(field) } }).v[0];

describe('.into()', () => {
  class Recorder {
    constructor(...given) {
      this.given = given;
    }
    setFirstName(name) {
      this.given.push(`name ${name}`);
    }
    set age(age) {
      this.given.push(`age ${age}`);
    }
  }

  const ways = {
    constructor: { given: [{ first_name: 'Zoë', age: null }] },
    arguments: { given: ['Zoë', null] },
    setters: { given: ['name Zoë', 'age null'] },
    properties: { given: ['age null'], first_name: 'Zoë' },
    prototype: { first_name: 'Zoë', age: null },
  };
  for (const [how, wanted] of Object.entries(ways)) {
    it(`makes an instance by its ${how}`, () => {
      const instance = hydrated(person.into(Recorder, how));
      expect(instance).to.be.instanceOf(Recorder).and.not.frozen;
      expect({ ...instance }).to.deep.equal(wanted);
    });
  }

  it('lets a constructor refuse the value', () => {
    class Even {
      constructor(n) {
        if (n % 2) throw new InvalidValue('must be even');
        this.n = n;
      }
      half = () => this.n / 2;
    }
    const spec = { required: { v: integer().into(Even) } };
    expect(faults(FORM, 'v=3', spec)).to.deep.equal(['v custom']);
  });

  it('names a setter that is lacking', () => {
    expect(() => hydrated(person.into(Map, 'setters'))).to.throw(SpecError, 'setFirstName()');
  });

  it('never lets the sender choose which properties are written', () => {
    expect(() => record(text()).into(Recorder, 'properties')).to.throw(SpecError);
  });
});
