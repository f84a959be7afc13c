import { sumOf } from '../collections';
import type { SkillDefinition } from '../definition/workforce-definition';
import { levelOf, reaches } from '../state/qualification';
import { type Apprenticeship, type Candidate, SkillCover } from './skill-cover';
import type { Person, Workload } from './workload';

/** For each skill, one candidate after another for as long as each pays for the training. */
export function apprenticeshipsOf(workload: Workload): Apprenticeship[] {
  const { skills } = workload.state.definition;
  const strains = new Map(skills.map((skill) => [skill, strainOf(workload, skill)]));
  const loads = workload.people.map((person) =>
    skills.filter((skill) => strains.get(skill)! > 0 && holds(person, skill)),
  );
  return skills
    .filter(({ gainPerHour }) => gainPerHour > 0)
    .flatMap((skill) => {
      const candidates = workload.people.map((person, index): Candidate => {
        const others = loads[index]!.filter((other) => other !== skill);
        const free = 1 - sumOf(others, (other) => strains.get(other)!);
        return {
          person,
          spare: person.hours * Math.max(free, 1 / (others.length + 1)),
          training: (skill.threshold - levelIn(person, skill)) / skill.gainPerHour,
        };
      });
      return new SkillCover(workload, skill).choose(
        candidates.filter(({ person }) => !person.qualifications.get(skill.id)?.revoked),
      );
    });
}

function levelIn({ qualifications }: Person, { id }: SkillDefinition): number {
  const qualification = qualifications.get(id);
  return qualification ? levelOf(qualification) : 0;
}

/** A missing sign-off or renewal takes an assessment and no training, so it does not count here. */
export function holds(person: Person, skill: SkillDefinition): boolean {
  return (
    reaches(levelIn(person, skill), skill.threshold) &&
    !person.qualifications.get(skill.id)!.revoked
  );
}

/** The share of each holder's time that a skill takes, if all of them do their part. */
function strainOf({ needs, people }: Workload, skill: SkillDefinition): number {
  const hours = needs.get(skill.id)?.hours ?? [0];
  const held = sumOf(people, (person) => (holds(person, skill) ? person.hours : 0));
  return held > 0 ? sumOf(hours, Number) / hours.length / held : 0;
}
