import type { EventType } from '@shiftloop/plant';
import {
  Column,
  Entity,
  Index,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  type ValueTransformer,
} from 'typeorm';
import type { Channel } from '../outbox/channels';

/** pg returns a bigint as a string, and "10" sorts before "9". */
const asNumber: ValueTransformer = {
  to: (value: unknown) => value,
  from: (value: string | null) => (value === null ? null : Number(value)),
};

/** The head of a plant's log. Locking this row makes a transaction the plant's one writer. */
@Entity('plants')
export class PlantRow {
  @PrimaryColumn('text') id!: string;
  @Column('bigint', { default: 0, transformer: asNumber }) position!: number;
  /** The position of the first `plant.defined`; null while events wait for one. */
  @Column('bigint', { name: 'first_definition', nullable: true, transformer: asNumber })
  firstDefinition!: number | null;
  @Column('timestamptz', { name: 'replan_at', nullable: true }) replanAt!: Date | null;
  @Column('integer', { name: 'plans_requested', default: 0 }) plansRequested!: number;
  @Column('integer', { name: 'plans_answered', default: 0 }) plansAnswered!: number;
  /** Its last planning took so long that it may not use the lane for quick plants. */
  @Column('boolean', { name: 'plans_slowly', default: false }) plansSlowly!: boolean;
}

/** Locked for the length of a solve. It is not the plant's row, so that ingest goes on meanwhile. */
@Entity('planning_claims')
export class PlanningClaimRow {
  @PrimaryColumn('text') plant!: string;
}

@Entity('events')
@Index('events_by_key', ['plant', 'source', 'id'], { unique: true })
@Index('events_in_fold_order', ['plant', 'time', 'position'])
@Index('plans_by_id', { synchronize: false })
@Index('plans_by_time', ['plant', 'time', 'position'], { where: `type = 'plan.issued'` })
@Index('events_of_rare_types', ['plant', 'type', 'position'], {
  where: `type IN ('plant.defined', 'plan.issued', 'reference.computed', 'event.retracted')`,
})
export class EventRow {
  @PrimaryColumn('text') plant!: string;
  @PrimaryColumn('bigint', { transformer: asNumber }) position!: number;
  @Column('text') source!: string;
  @Column('text') id!: string;
  @Column('text') type!: EventType;
  @Column('timestamptz') time!: Date;
  /** Not jsonb, which would shuffle the keys of every plan that people read. */
  @Column('json') data!: object;
  @Column('text') fingerprint!: string;
  @Column('text') origin!: string;
  @Column('timestamptz', { name: 'received_at' }) receivedAt!: Date;
}

/** The state at `time`. It is deleted by any append that would change it. */
@Entity('snapshots')
export class SnapshotRow {
  @PrimaryColumn('text') plant!: string;
  @PrimaryColumn('timestamptz') time!: Date;
  @PrimaryColumn('integer') version!: number;
  @Column('bigint', { transformer: asNumber }) position!: number;
  @Column('text') state!: string;
}

@Entity('dead_letters')
@Index('dead_letters_by_delivery', ['delivery'], { unique: true })
@Index('dead_letters_by_plant', ['plant', 'id'])
@Index('open_dead_letters', ['id'], { where: 'resolved_at IS NULL' })
export class DeadLetterRow {
  @PrimaryGeneratedColumn({ type: 'bigint' }) id!: string;
  @Column('text') delivery!: string;
  @Column('text', { nullable: true }) plant!: string | null;
  @Column('text') origin!: string;
  @Column('text') reason!: string;
  @Column('bytea') payload!: Buffer;
  /** JSON as text, because Postgres's JSON functions fail on a NUL. */
  @Column('text', { nullable: true }) attributes!: string | null;
  @Column('timestamptz', { name: 'received_at' }) receivedAt!: Date;
  @Column('timestamptz', { name: 'resolved_at', nullable: true }) resolvedAt!: Date | null;
}

export const SCOPES = ['read', 'ingest', 'plan', 'admin'] as const;
export type Scope = (typeof SCOPES)[number];

@Entity('api_keys')
export class ApiKeyRow {
  @PrimaryColumn('text') id!: string;
  @Column('text') name!: string;
  @Column('text') hash!: string;
  @Column('text', { array: true }) scopes!: Scope[];
  /** Null: all, and those to come. */
  @Column('text', { array: true, nullable: true }) plants!: string[] | null;
  @Column('timestamptz', { name: 'created_at' }) createdAt!: Date;
  @Column('timestamptz', { name: 'revoked_at', nullable: true }) revokedAt!: Date | null;
}

@Entity('outbox')
export class OutboxRow {
  @PrimaryGeneratedColumn({ type: 'bigint' }) id!: string;
  @Column('text') channel!: Channel;
  @Column('text', { nullable: true }) key!: string | null;
  @Column('text') message!: string;
}

export const ENTITIES = [
  PlantRow,
  PlanningClaimRow,
  EventRow,
  SnapshotRow,
  DeadLetterRow,
  ApiKeyRow,
  OutboxRow,
];
