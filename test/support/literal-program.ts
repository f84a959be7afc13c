import type { Highs } from 'highs';

/** The data of equations 7 to 16 in Sanoja, "Skill-Constrained Model Predictive Control for Resilient Manufacturing Supply Chains". */
export interface PaperInstance {
  horizon: number;
  gapPrice: number;
  capacity: number;
  skills: { threshold: number; gain: number; decay: number; seats: number; cost: number }[];
  /** `hours` and `demand` have an entry for each period of the window. */
  workers: { levels: number[]; hours: number[] }[];
  products: {
    skill: number;
    rate: number;
    unitCost: number;
    holding: number;
    backlogCost: number;
    stock: number;
    backlog: number;
    demand: number[];
  }[];
}

/** The optimum of those equations written out one for one, with nothing from Shiftloop's model. */
export function literalOptimum(
  highs: Highs,
  { horizon, gapPrice, capacity, skills, workers, products }: PaperInstance,
): number {
  const objective: string[] = [];
  const rows: string[] = [];
  const bounds: string[] = [];
  const binaries: string[] = [];
  const term = (value: number, name: string) =>
    `${value < 0 ? '-' : '+'} ${Math.abs(value)} ${name}`;
  const row = (terms: string[], relation: string, value: number) =>
    rows.push(`r${rows.length}: ${terms.join(' ')} ${relation} ${value}`);
  const x = (w: number, p: number, h: number) => `x_${w}_${p}_${h}`;
  const y = (w: number, k: number, h: number) => `y_${w}_${k}_${h}`;
  const S = (w: number, k: number, h: number) => `S_${w}_${k}_${h}`;
  const c = (w: number, k: number, h: number) => `c_${w}_${k}_${h}`;

  workers.forEach(({ levels }, w) =>
    skills.forEach((_, k) => bounds.push(`${S(w, k, 0)} = ${levels[k]}`)),
  );
  products.forEach(({ stock, backlog }, p) =>
    bounds.push(`I_${p}_0 = ${stock}`, `B_${p}_0 = ${backlog}`),
  );

  for (let h = 0; h < horizon; h++) {
    workers.forEach(({ levels, hours }, w) => {
      row(
        [
          ...products.map((_, p) => term(1, x(w, p, h))),
          ...skills.map((_, k) => term(1, y(w, k, h))),
        ],
        '<=',
        hours[h]!,
      ); // 7
      products.forEach(({ skill: k, rate, unitCost }, p) => {
        if (h === 0)
          row([term(1, x(w, p, h))], '<=', levels[k]! >= skills[k]!.threshold ? hours[h]! : 0); // 10
        else row([term(1, x(w, p, h)), term(-hours[h]!, c(w, k, h))], '<=', 0); // 11
        objective.push(term(unitCost * rate, x(w, p, h)));
      });
      skills.forEach(({ threshold, gain, decay, cost }, k) => {
        row([term(threshold, c(w, k, h + 1)), term(-1, S(w, k, h + 1))], '<=', 0); // 12, and its terminal form
        row(
          [term(1, S(w, k, h + 1)), term(decay - 1, S(w, k, h)), term(-gain, y(w, k, h))],
          '<=',
          0,
        ); // 14
        bounds.push(`0 <= ${S(w, k, h + 1)} <= 1`);
        binaries.push(c(w, k, h + 1));
        objective.push(term(cost * (1 + 0.001 * h), y(w, k, h)));
      });
    });
    row(
      workers.flatMap((_, w) => products.map((_, p) => term(1, x(w, p, h)))),
      '<=',
      capacity,
    ); // 8
    skills.forEach(({ seats }, k) =>
      row(
        workers.map((_, w) => term(1, y(w, k, h))),
        '<=',
        seats,
      ),
    ); // 9
    products.forEach(({ rate, demand, holding, backlogCost }, p) => {
      const balance = [
        term(1, `I_${p}_${h + 1}`),
        term(-1, `B_${p}_${h + 1}`),
        term(-1, `I_${p}_${h}`),
        term(1, `B_${p}_${h}`),
      ];
      row([...balance, ...workers.map((_, w) => term(-rate, x(w, p, h)))], '=', -demand[h]!); // 13
      objective.push(term(holding, `I_${p}_${h + 1}`), term(backlogCost, `B_${p}_${h + 1}`));
    });
  }

  skills.forEach((_, k) => {
    const hoursIn = (h: number) =>
      products.reduce(
        (total, { skill, demand, rate }) => total + (skill === k ? demand[h]! / rate : 0),
        0,
      );
    const wanted = Math.max(
      0,
      ...products[0]!.demand.map((_, h) => (h >= horizon ? hoursIn(h) : 0)),
    );
    row(
      [
        term(1, `gap_${k}`),
        ...workers.map(({ hours }, w) => term(hours[horizon - 1]!, c(w, k, horizon))),
      ],
      '>=',
      wanted,
    ); // 16
    objective.push(term(gapPrice, `gap_${k}`));
  });

  const text = [
    'Minimize',
    `cost: ${objective.join('\n')}`,
    'Subject To',
    ...rows,
    'Bounds',
    ...bounds,
    'Binary',
    ...binaries,
    'End',
  ];
  const solution = highs.solve(text.join('\n'), {
    mip_rel_gap: 0,
    mip_feasibility_tolerance: 1e-8,
    output_flag: false,
  });
  if (solution.Status !== 'Optimal') throw new Error(solution.Status);
  return solution.ObjectiveValue;
}
