import fc from 'fast-check';
import { OwnTopics, withoutOverlap } from './topics';

it('gives any plant one level, from which its id can be read back', () => {
  const topics = new OwnTopics('acme/loop');
  fc.assert(
    fc.property(
      fc.string({ minLength: 1, unit: fc.constantFrom(...'a /+#%2F\nü\uffff') }),
      (plant) => {
        const topic = topics.outputOf('actions', plant);
        expect(topic).toMatch(/^acme\/loop\/[^/+#\n\uffff]+\/actions$/);
        expect(topics.isOutput(topic)).toBe(true);
        expect(topics.plantOf(topic.replace(/actions$/, 'events'))).toBe(plant);
      },
    ),
  );
});

it('covers each topic that any filter fits with exactly one', () => {
  const levels = (...names: string[]) =>
    fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 3 });
  const filter = fc
    .tuple(levels('a', 'b', '+'), fc.constantFrom('', '/#'))
    .map(([head, tail]) => head.join('/') + tail);
  const fits = (topic: string) => (one: string) =>
    new RegExp(`^${one.replaceAll('+', '[^/]+').replace('/#', '(/.*)?')}$`).test(topic);
  fc.assert(
    fc.property(fc.array(filter, { maxLength: 5 }), levels('a', 'b'), (filters, topic) => {
      fc.pre(filters.some(fits(topic.join('/'))));
      expect(withoutOverlap(filters).filter(fits(topic.join('/')))).toHaveLength(1);
    }),
    { numRuns: 1000 },
  );
  expect(withoutOverlap(['a/+/state', 'a/+/count'])).toHaveLength(2);
});
