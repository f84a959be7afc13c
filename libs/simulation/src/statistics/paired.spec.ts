import { bootstrapInterval, comparePaired, signTest } from '..';

describe('paired statistics', () => {
  // The first four are printed in the paper.
  it.each([
    [15, 5, 0.0414],
    [13, 7, 0.2632],
    [17, 3, 0.0026],
    [18, 2, 0.0004],
    [10, 10, 1],
    [0, 0, 1],
    [1000, 1000, 1],
  ])('the sign test of %d against %d gives %d', (wins, losses, p) => {
    expect(signTest(wins, losses)).toBeCloseTo(p, 4);
  });

  it('leaves ties out', () => {
    expect(comparePaired([1, 2, 5, 4], [2, 4, 5, 3])).toMatchObject({
      wins: 2,
      losses: 1,
      ties: 1,
      meanDifference: -0.5,
    });
  });

  it("the bootstrap interval of a fair coin's mean is the binomial's", () => {
    const [low, high] = bootstrapInterval(Array.from({ length: 100 }, (_, index) => index % 2));
    expect(low).toBeCloseTo(0.4, 1.7);
    expect(high).toBeCloseTo(0.6, 1.7);
  });
});
