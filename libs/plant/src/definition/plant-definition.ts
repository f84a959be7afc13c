import { Field, Optional } from '../schema/field';
import { identifier, listOf, localInstant, oneOf, shape, timeZone } from '../schema/kinds';
import { parseInZone } from '../time/instant';
import { CalendarDefinition, CrewDefinition } from './calendar-definition';
import { ControlDefinition } from './control-definition';
import { MachineDefinition } from './machine-definition';
import { MaterialDefinition, OperationDefinition } from './production-definition';
import { FallibleDefinition, RiskDefinition } from './risk-definition';
import {
  OvertimeDefinition,
  SkillDefinition,
  WorkerDefinition,
  WorkingTime,
} from './workforce-definition';

export class PlantDefinition {
  @Field(identifier) id!: string;
  @Field(timeZone) timeZone!: string;
  @Field(localInstant, 'Opening stocks and skill levels hold at this instant') start!: string;
  @Field(oneOf(['reported', 'assumed']), '`assumed`: the issued plan counts as done')
  actuals: 'reported' | 'assumed' = 'reported';
  @Field(oneOf(['automatic', 'reported']), '`automatic`: due orders ship at the end of a period')
  shipping: 'automatic' | 'reported' = 'automatic';
  @Optional(
    oneOf(['divisible', 'whole']),
    'Of the materials that do not say; by default `divisible`',
  )
  pieces?: 'divisible' | 'whole';
  @Field(shape(CalendarDefinition)) calendar!: CalendarDefinition;
  @Field(listOf(shape(CrewDefinition))) crews: CrewDefinition[] = [];
  @Field(listOf(shape(SkillDefinition))) skills: SkillDefinition[] = [];
  @Field(listOf(shape(WorkerDefinition))) workers: WorkerDefinition[] = [];
  @Optional(shape(OvertimeDefinition), 'Without it there is none') overtime?: OvertimeDefinition;
  @Optional(shape(WorkingTime), 'By default there are no limits') workingTime?: WorkingTime;
  @Field(listOf(shape(MachineDefinition))) machines: MachineDefinition[] = [];
  @Field(listOf(shape(FallibleDefinition))) suppliers: FallibleDefinition[] = [];
  @Field(listOf(shape(MaterialDefinition))) materials: MaterialDefinition[] = [];
  @Field(listOf(shape(OperationDefinition))) operations: OperationDefinition[] = [];
  @Field(listOf(shape(RiskDefinition))) risks: RiskDefinition[] = [];
  @Field(shape(ControlDefinition)) control: ControlDefinition = new ControlDefinition();
}

export function startOf(plant: PlantDefinition): number {
  return parseInZone(plant.start, plant.timeZone);
}
