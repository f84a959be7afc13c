import { calendarOf } from '../calendar/calendar';
import { RosteredHours } from '../calendar/rostered-hours';
import { sumOf } from '../collections';
import { startOf } from '../definition/plant-definition';
import { Availability } from '../state/availability';
import { MEMORY, type PlantState } from '../state/plant-state';
import { hoursIn, subtract } from '../time/intervals';

/** Before any history: 4% of hours, in spells of three shifts, and worth 40 shifts of observation. */
const PRIOR = { rate: 0.04, spellHours: 24, hours: 320, spells: 2 } as const;

/** For the plant as a whole: Shiftloop does not rate individuals by their absences. */
export interface AbsenceRisk {
  /** The share of rostered hours that is missed. */
  rate: number;
  /** The rostered hours that one spell takes. */
  spellHours: number;
  spells: number;
}

/** From the absences that the state remembers, so a late report or a correction counts too. */
export function absenceRiskOf(state: PlantState): AbsenceRisk {
  const { definition, lastPeriodEnd } = state;
  const from = Math.max(startOf(definition), lastPeriodEnd - MEMORY);
  const periods = calendarOf(definition).startingIn({ from, to: lastPeriodEnd });
  const roster = new RosteredHours(definition, periods);
  const availability = new Availability(state);
  let [rostered, missed, spells] = [0, 0, 0];

  for (const [id, { employed, pattern }] of state.workers) {
    if (!employed) continue;
    const hours = roster.of(pattern);
    rostered += sumOf(hours, Number);
    const absences = availability.absencesOf(id);
    let wasAway = false;
    for (const [index, period] of absences.length > 0 ? periods.entries() : []) {
      if (hours[index] === 0) continue;
      const own = absences.filter(({ from, to }) => from < period.to && to > period.from);
      const isAway = own.length > 0;
      if (isAway)
        missed += hours[index]! * (1 - hoursIn(subtract([period], own)) / hoursIn([period]));
      // Attendance sheets report each day by itself, so days in a row make one spell.
      if (isAway && !wasAway) spells++;
      wasAway = isAway;
    }
  }
  return {
    rate: (missed + PRIOR.rate * PRIOR.hours) / (rostered + PRIOR.hours),
    spellHours: (missed + PRIOR.spellHours * PRIOR.spells) / (spells + PRIOR.spells),
    spells,
  };
}
