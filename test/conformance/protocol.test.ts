import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encode, parseHello, parseLine, readVector } from '../../conformance/protocol.js';
import { LineSplitter } from '../../conformance/subjects/lines.js';
import { InputError } from '../../problem/errors.js';
import { damage, edits, forAll } from '../support/property.js';

const vectors = fc.array(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
  { minLength: 1 },
);

test('a reply comes back exactly, even after log text on its line', () => {
  forAll(300, fc.nat(), vectors, fc.string(), fc.string({ unit: 'binary' }), (id, x, log, status) => {
    const reply = parseLine(log.replaceAll('"id"', '') + encode({ id, status, x: Float64Array.from(x) }));
    expect(reply).toEqual({ id, status, x });
    expect(readVector('x', reply.x, x.length)).toEqual(x);
  });
});

test('a bare NaN or Infinity is a non-finite entry, but inside a string it is text', () => {
  forAll(100, fc.constantFrom('NaN', 'nan', 'NA', '-Infinity', 'Inf'), fc.string(), (word, text) => {
    const reply = parseLine(`{"id":1,"error":${JSON.stringify(`${text} ${word}`)},"x":[1,${word}]}`);
    expect([reply.error, readVector('x', reply.x, 2)]).toEqual([`${text} ${word}`, [1, NaN]]);
  });
});

test('lines do not depend on how the stream is cut, and a long one is dropped alone', () => {
  const lines = fc.array(fc.string({ unit: 'grapheme', maxLength: 8 }));
  forAll(300, lines, fc.integer({ min: 1, max: 9 }), (sent, size) => {
    const bytes = Buffer.from(sent.map((line) => `${line}\n`).join(''));
    const [splitter, received] = [new LineSplitter(12), []];
    for (let at = 0; at < bytes.length; at += size)
      received.push(...splitter.push(bytes.subarray(at, at + size)));
    expect(received).toEqual(sent.map((line) => (Buffer.byteLength(line) > 12 ? undefined : line)));
  });
});

const HELLO = { id: 0, protocol: 1, name: 'a', problems: ['lasso'], methods: ['admm'], warmStart: false };

function expectReadOrRefused(reply) {
  const readers = [() => parseHello(reply).problems, () => readVector('x', reply.x, 2)];
  for (const read of readers) {
    try {
      expect(read()).toBeInstanceOf(Array);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

test('a damaged line is log, a reply or an InputError', () => {
  forAll(500, edits, (changes) => {
    const reply = parseLine(damage(encode({ ...HELLO, x: [1, 2] }), changes).toString());
    if (reply) expectReadOrRefused(reply);
  });
});

test('any value in any field is read, or gives an InputError', () => {
  const values = fc.oneof(fc.jsonValue({ maxDepth: 3 }), fc.constant({ toString: 0 }));
  forAll(500, fc.constantFrom('x', 'ops', 'version', ...Object.keys(HELLO)), values, (key, value) =>
    expectReadOrRefused({ ...HELLO, [key]: value }),
  );
});

test.each([null, false, '', [], {}].map((empty) => [empty]))(
  'a hello field that is %j is not set',
  (empty) => {
    const hello = parseHello({ ...HELLO, ops: empty, methods: empty, warmStart: empty });
    expect(hello).toMatchObject({ ops: ['solve'], methods: [], warmStart: false });
  },
);
