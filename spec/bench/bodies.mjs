// The whole job for one body, from bytes to checked values, against other stacks.
import assert from 'node:assert/strict';
import fastQuerystring from 'fast-querystring';
import { XMLParser } from 'fast-xml-parser';
import qs from 'qs';
import * as safeInput from 'safe-input';
import secureJson from 'secure-json-parse';
import { figure, printTable, race, verdict, workload } from './measure.mjs';
import * as peers from './peers.mjs';
import { specs } from './workloads/specs.mjs';

const OURS = 'safe-input';
const FLOOR = 'JSON.parse alone';

const TYPES = {
  json: 'application/json',
  form: 'application/x-www-form-urlencoded',
  xml: 'application/xml',
};

const TARGETS = {
  'signup.json': ['secure-json-parse + Ajv', 1],
  'order.json': ['secure-json-parse + Ajv', 1],
  'signup-bad.json': ['Zod', 0.5],
  'signup.form': ['fast-querystring + Ajv', 1],
  'order.form': ['qs + Ajv', 0.5],
  'signup.xml': ['fast-xml-parser + Ajv', 0.8],
  'order.xml': ['fast-xml-parser + Ajv', 0.8],
};

const ourSpecs = specs(safeInput);
const xml = new XMLParser({ parseTagValue: false, ignoreDeclaration: true });
const QS_OPTIONS = { parameterLimit: 10_000, arrayLimit: 10_000 };

function contestants(name, format) {
  const [spec, contentType] = [ourSpecs[name], TYPES[format]];
  const ours = (bytes) => {
    const result = new safeInput.RawInput(bytes, { contentType }).parse().tryValidate(spec);
    return result.right ?? result.left.issues.map(({ message }) => message);
  };
  const stack =
    (parse, { [name]: validate }) =>
    (bytes) =>
      validate(parse(bytes.toString()));
  const others = {
    json: {
      'secure-json-parse + Ajv': stack(secureJson.parse, peers.ajv),
      ArkType: stack(JSON.parse, peers.arktype),
      TypeBox: stack(JSON.parse, peers.typebox),
      Zod: stack(JSON.parse, peers.zod),
      Valibot: stack(JSON.parse, peers.valibot),
      'io-ts': stack(JSON.parse, peers.ioTs),
      [FLOOR]: (bytes) => JSON.parse(bytes.toString()),
    },
    form: {
      // It does not nest, so it cannot read the order.
      ...(name === 'signup' && {
        'fast-querystring + Ajv': stack(fastQuerystring.parse, peers.coercingAjv),
      }),
      'qs + Ajv': stack((text) => qs.parse(text, QS_OPTIONS), peers.coercingAjv),
    },
    // The second argument turns its validator on.
    xml: {
      'fast-xml-parser + Ajv': stack((text) => xml.parse(text, true)[name], peers.coercingAjv),
    },
  };
  return Object.entries({ [OURS]: ours, ...others[format] });
}

function checkAnswers(file, name, runners) {
  const wanted = JSON.parse(workload(`${name}.json`));
  for (const [who, run] of runners.filter(([who]) => who !== FLOOR)) {
    const answer = JSON.parse(JSON.stringify(run(workload(file))));
    if (file.includes('-bad')) assert.ok(answer.length >= 3, `${who} must find all three faults`);
    else assert.deepEqual(answer, wanted, `${who} misread ${file}`);
  }
}

export function benchBodies(isChosen) {
  for (const file of Object.keys(TARGETS).filter(isChosen)) {
    const [name, format] = file.replace('-bad', '').split('.');
    const bytes = workload(file);
    const runners = contestants(name, format);
    checkAnswers(file, name, runners);
    const results = race(Object.fromEntries(runners.map(([who, run]) => [who, () => run(bytes)])));
    const [peer, most] = TARGETS[file];
    console.log(
      `\n${file}, ${bytes.length} bytes. Against ${peer}: ${verdict(results[peer].ratio, most)}`,
    );
    printTable([
      ['', 'µs', 'ours / theirs'],
      ...Object.entries(results).map(([who, { time, ratio }]) => [
        who,
        figure(time),
        ratio.toFixed(2),
      ]),
    ]);
  }
}
