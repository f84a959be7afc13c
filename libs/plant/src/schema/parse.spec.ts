import { Field } from './field';
import { amount, dictionaryOf, identifier, listOf, shape } from './kinds';
import { parse } from './parse';

class Part {
  @Field(listOf(identifier)) tags: string[] = ['new'];
}

class Whole {
  @Field(dictionaryOf(amount)) costs: Record<string, number> = {};
  @Field(shape(Part)) part: Part = new Part();
}

it('gives each document defaults of its own', () => {
  const first = parse(Whole, {}, { unknownKeys: 'refuse' });
  first.costs.steel = 1;
  first.part.tags.push('used');
  expect(parse(Whole, {}, { unknownKeys: 'refuse' })).toEqual({
    costs: {},
    part: { tags: ['new'] },
  });
});
