import { calendarOf, type Period } from '../calendar/calendar';
import { RosteredHours } from '../calendar/rostered-hours';
import { ensure, sumOf } from '../collections';
import { catalogueOf } from '../definition/catalogue';
import type { ResilientPart } from '../definition/control-definition';
import type { RiskDefinition } from '../definition/risk-definition';
import type { SkillDefinition } from '../definition/workforce-definition';
import { forecastFor } from '../state/demand';
import type { PlantState, WorkerState } from '../state/plant-state';
import { DAY } from '../time/instant';
import { hoursIn } from '../time/intervals';
import { type AbsenceRisk, absenceRiskOf } from './absence-risk';
import { type BookWork, bookWorkOf } from './book-work';
import { demandAhead } from './demand-ahead';
import { DemandErrors } from './demand-errors';
import { isForecast } from './order-flow';
import { Routes } from './routes';

/** Long enough for most crew rotations to repeat. */
const ROSTER_DAYS = 28;
const LONGEST_LOOKAHEAD = 400;
/** Training is expected to get this share of the hours it could have; production takes the rest. */
export const TRAINING_SHARE = 0.5;

/** Hours of a skill in each period, and what it costs if one of them is a period late. */
export interface Need {
  hours: number[];
  lateCost: number;
}

export interface Person extends WorkerState {
  id: string;
  /** Rostered, in the mean period. */
  hours: number;
  /** Rostered in each period of a month. */
  roster: number[];
}

/** What a plant will have to do, and who is there to do it, far enough ahead to train for it. */
export class Workload {
  readonly periods: Period[];
  readonly periodsPerShift: number;
  readonly periodsPerDay: number;
  readonly periodHours: number;
  /** Of each period of a month. */
  readonly monthHours: number[];
  readonly meanHours: number;
  readonly people: Person[];
  readonly absence: AbsenceRisk;
  readonly errors: DemandErrors;
  readonly routes: Routes;
  readonly demand: Map<string, number[]>;
  /** Under `undefined`, the work that needs no skill. */
  readonly needs: Map<string | undefined, Need>;
  /** The part of them that comes from materials with a forecast. The rest is in `book`. */
  readonly forecastNeeds: Map<string | undefined, Need>;
  readonly book: Map<string | undefined, BookWork>;

  constructor(readonly state: PlantState) {
    const { definition, period } = state;
    const calendar = calendarOf(definition);
    const month = calendar.startingIn({ from: period.from, to: period.from + ROSTER_DAYS * DAY });
    this.periodsPerShift = month.length / new Set(month.map(({ shiftEnd }) => shiftEnd)).size;
    this.periodsPerDay = month.length / ROSTER_DAYS;
    this.periodHours = hoursIn(month) / month.length;
    const roster = new RosteredHours(definition, month);
    this.people = [...state.workers]
      .map(([id, worker]) => ({
        ...worker,
        id,
        hours: roster.meanOf(worker.pattern),
        roster: roster.of(worker.pattern),
      }))
      .filter(({ employed, hours }) => employed && hours > 0);
    this.monthHours = month.map((one) => hoursIn([one]));
    this.meanHours =
      sumOf(this.people, ({ hours }) => hours) / this.people.length || this.periodHours;
    this.periods = calendar.take(this.lookahead(), period.from);
    this.absence = absenceRiskOf(state);
    this.errors = new DemandErrors(state);
    this.routes = new Routes(state);
    this.demand = demandAhead(state, this.periods, (material) => this.biasOf(material));
    this.needs = this.needsFor([...this.demand]);
    this.forecastNeeds = this.needsFor(
      [...this.demand].filter(([material]) => isForecast(state, material)),
    );
    this.book = bookWorkOf(
      state,
      this.routes,
      this.periodsPerDay,
      (this.absencePeriods / this.periodsPerDay) * DAY,
    );
  }

  uses(part: ResilientPart): boolean {
    return !this.state.definition.control.without?.includes(part);
  }

  biasOf(material: string): number {
    return this.uses('bias') ? this.errors.bias(material) : 1;
  }

  get absencePeriods(): number {
    return Math.max(1, this.absence.spellHours / this.meanHours);
  }

  seatsOf({ trainingHoursPerShift = Infinity }: SkillDefinition): number {
    return trainingHoursPerShift / this.periodsPerShift;
  }

  /** What a declared risk would add to a skill's need. */
  needIf(risk: RiskDefinition, skill: string): Need | undefined {
    const { material, quantity = 0, hours = 0, lateCost } = risk;
    if (material === undefined) {
      const perPeriod = this.periods.map(() => hours / this.periodsPerShift);
      return risk.skill === skill ? { hours: perPeriod, lateCost } : undefined;
    }
    const perUnit = this.routes.hoursBySkill(material).get(skill);
    if (perUnit === undefined) return undefined;
    const planned = this.demand.get(material) ?? forecastFor(this.state, material, this.periods);
    return {
      hours: planned.map((units) => perUnit * Math.max(0, quantity / this.periodsPerShift - units)),
      lateCost: this.backlogCostOf(material) / perUnit,
    };
  }

  private backlogCostOf(material: string): number {
    return catalogueOf(this.state.definition).materials.get(material)!.backlogCost;
  }

  /** The window, or the horizon and the time to learn the slowest skill from nothing. */
  private lookahead(): number {
    const { skills, control } = this.state.definition;
    const leads = skills
      .filter(({ gainPerHour }) => gainPerHour > 0)
      .map((skill) => {
        const pace = TRAINING_SHARE * Math.min(this.meanHours, this.seatsOf(skill));
        return Math.min(LONGEST_LOOKAHEAD, Math.ceil(skill.threshold / skill.gainPerHour / pace));
      });
    return Math.max(control.window, control.horizon + Math.max(1, ...leads));
  }

  private needsFor(demand: [string, number[]][]): Map<string | undefined, Need> {
    const needs = new Map<string | undefined, Need>();
    for (const [material, quantities] of demand) {
      for (const [skill, perUnit] of this.routes.hoursBySkill(material)) {
        const need = ensure(needs, skill, () => ({
          hours: this.periods.map(() => 0),
          lateCost: 0,
        }));
        quantities.forEach((units, period) => (need.hours[period]! += units * perUnit));
        need.lateCost += sumOf(quantities, Number) * this.backlogCostOf(material);
      }
    }
    for (const need of needs.values()) need.lateCost /= sumOf(need.hours, Number);
    return needs;
  }
}
