import { BatchInCycle } from '../definition/control-definition';
import { Field, Optional } from '../schema/field';
import { amount, anyNumber, identifier, instant, listOf, prose, shape } from '../schema/kinds';

export class ReferenceBatch extends BatchInCycle {
  @Field(amount) size!: number;
}

/** One material along a reference. Lists have an entry for the end of each step. */
export class ReferenceMaterial {
  @Field(identifier) id!: string;
  @Field(amount, 'Overproduced and disposed of in each step') margin!: number;
  @Field(listOf(amount)) stock!: number[];
  @Field(listOf(amount)) backlog!: number[];
  @Optional(amount, 'The least free storage in any step') headroom?: number;
}

/** A periodic schedule that meets the plant's regular demand. Plans steer back towards it. */
export class Reference {
  @Field(identifier, 'Of the plant that it was computed for') plantPrint!: string;
  @Field(identifier, 'Of the demand that it was computed for') demandPrint!: string;
  @Field(instant, 'The start of one of its cycles') origin!: string;
  @Field(amount) cycleHours!: number;
  @Optional(anyNumber, 'Missing if there is no such schedule') costPerHour?: number;
  @Field(listOf(amount), 'The hour of the cycle at which each step ends') stepEnds!: number[];
  @Field(listOf(shape(ReferenceBatch))) batches!: ReferenceBatch[];
  @Field(listOf(shape(ReferenceMaterial))) materials!: ReferenceMaterial[];
  @Field(listOf(prose), 'Assumptions behind the guarantee that the plant breaks') notes!: string[];
}
