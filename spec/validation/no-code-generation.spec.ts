import { expect } from 'chai';
import { run } from '../support/programs.ts';

// They use ArkType and Ajv, which cannot do without generated code.
const NEEDS_GENERATION = ['spec/fields/codec.spec.ts', 'spec/fields/public-apis.spec.ts'];
const PIPELINE = [
  'spec/{errors,seal,parsers,fields,binding,pipeline}/**/*.spec.ts',
  'spec/validation/!(no-code-generation).spec.ts',
];

describe('under --disallow-code-generation-from-strings', () => {
  it("the pipeline's tests pass", async function () {
    this.timeout(120_000);
    const { status, out, err } = await run(process.execPath, [
      '--disallow-code-generation-from-strings',
      '--import',
      'tsx',
      ...[
        'node_modules/mocha/bin/mocha.js',
        '--no-config',
        '--timeout',
        '60000',
        '--reporter',
        'dot',
      ],
      ...NEEDS_GENERATION.flatMap((file) => ['--ignore', file]),
      ...PIPELINE,
    ]);
    expect(status, out + err).to.equal(0);
    expect(Number(/(\d+) passing/.exec(out)[1])).to.be.above(200);
  });
});
