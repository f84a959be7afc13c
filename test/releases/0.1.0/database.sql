
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA reporting;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.api_keys (
    id text NOT NULL,
    name text NOT NULL,
    hash text NOT NULL,
    scopes text[] NOT NULL,
    plants text[],
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);
CREATE TABLE public.dead_letters (
    id bigint NOT NULL,
    delivery text NOT NULL,
    plant text,
    origin text NOT NULL,
    reason text NOT NULL,
    payload bytea NOT NULL,
    attributes text,
    received_at timestamp with time zone NOT NULL,
    resolved_at timestamp with time zone
);
CREATE SEQUENCE public.dead_letters_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.dead_letters_id_seq OWNED BY public.dead_letters.id;
CREATE TABLE public.events (
    plant text NOT NULL,
    "position" bigint NOT NULL,
    source text NOT NULL,
    id text NOT NULL,
    type text NOT NULL,
    "time" timestamp with time zone NOT NULL,
    data json NOT NULL,
    fingerprint text NOT NULL,
    origin text NOT NULL,
    received_at timestamp with time zone NOT NULL
);
CREATE TABLE public.migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);
CREATE SEQUENCE public.migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.migrations_id_seq OWNED BY public.migrations.id;
CREATE TABLE public.outbox (
    id bigint NOT NULL,
    channel text NOT NULL,
    key text,
    message text NOT NULL
);
CREATE SEQUENCE public.outbox_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.outbox_id_seq OWNED BY public.outbox.id;
CREATE TABLE public.planning_claims (
    plant text NOT NULL
);
CREATE TABLE public.plants (
    id text NOT NULL,
    "position" bigint DEFAULT 0 NOT NULL,
    first_definition bigint,
    replan_at timestamp with time zone,
    plans_requested integer DEFAULT 0 NOT NULL,
    plans_answered integer DEFAULT 0 NOT NULL,
    plans_slowly boolean DEFAULT false NOT NULL
);
CREATE TABLE public.snapshots (
    plant text NOT NULL,
    "time" timestamp with time zone NOT NULL,
    version integer NOT NULL,
    "position" bigint NOT NULL,
    state text NOT NULL
);
CREATE VIEW reporting.retracted AS
 WITH RECURSIVE retractions AS (
         SELECT events.plant,
            events.source,
            events.id,
            (events.data ->> 'source'::text) AS target_source,
            (events.data ->> 'id'::text) AS target_id
           FROM public.events
          WHERE (events.type = 'event.retracted'::text)
        ), settling AS (
         SELECT 0 AS round,
            ( SELECT count(*) AS count
                   FROM retractions) AS rounds,
            ARRAY[]::jsonb[] AS keys,
            ARRAY['null'::jsonb] AS previous
        UNION ALL
         SELECT (settling.round + 1),
            settling.rounds,
            ARRAY( SELECT DISTINCT jsonb_build_array(retractions.plant, retractions.target_source, retractions.target_id) AS jsonb_build_array
                   FROM retractions
                  WHERE (NOT (jsonb_build_array(retractions.plant, retractions.source, retractions.id) IN ( SELECT unnest(settling.keys) AS unnest)))
                  ORDER BY (jsonb_build_array(retractions.plant, retractions.target_source, retractions.target_id))) AS "array",
            settling.keys
           FROM settling
          WHERE ((settling.keys <> settling.previous) AND (settling.round <= settling.rounds))
        )
 SELECT (key.key ->> 0) AS plant,
    (key.key ->> 1) AS source,
    (key.key ->> 2) AS id
   FROM ( SELECT settling.keys
           FROM settling
          ORDER BY settling.round DESC
         LIMIT 1) last,
    LATERAL unnest(last.keys) key(key);
CREATE VIEW reporting.events AS
 SELECT events.plant,
    events."position",
    events.source,
    events.id,
    events.type,
    events."time",
    events.received_at,
    events.data
   FROM (public.events
     JOIN public.plants ON ((plants.id = events.plant)))
  WHERE (NOT (EXISTS ( SELECT
           FROM reporting.retracted gone
          WHERE ((gone.plant = events.plant) AND (gone.source = events.source) AND (gone.id = events.id)))));
CREATE VIEW reporting.absences AS
 SELECT latest.plant,
    (latest.data ->> 'absence'::text) AS absence,
    (latest.data ->> 'worker'::text) AS worker,
    ((latest.data ->> 'from'::text))::timestamp with time zone AS starts_at,
    ((latest.data ->> 'to'::text))::timestamp with time zone AS ends_at,
    latest."time" AS reported_at
   FROM ( SELECT DISTINCT ON (events.plant, (events.data ->> 'absence'::text)) events.plant,
            events."position",
            events.source,
            events.id,
            events.type,
            events."time",
            events.received_at,
            events.data
           FROM reporting.events
          WHERE (events.type = ANY (ARRAY['absence.reported'::text, 'absence.cancelled'::text]))
          ORDER BY events.plant, (events.data ->> 'absence'::text), events."time" DESC, events."position" DESC) latest
  WHERE (latest.type = 'absence.reported'::text);
CREATE VIEW reporting.actions AS
 SELECT events.plant,
    (events.data ->> 'id'::text) AS plan,
    a.id AS action,
    a.type,
    a.worker,
    a.operation,
    a.machine,
    a.skill,
    a.material,
    a."from" AS starts_at,
    a."to" AS ends_at,
    a.hours,
    COALESCE(a.quantity, a.size) AS quantity
   FROM public.events,
    LATERAL json_to_recordset((events.data -> 'actions'::text)) a(id text, type text, worker text, operation text, machine text, skill text, material text, "from" timestamp with time zone, "to" timestamp with time zone, hours double precision, quantity double precision, size double precision)
  WHERE (events.type = 'plan.issued'::text);
CREATE VIEW reporting.breakdowns AS
 WITH changes AS (
         SELECT events.plant,
            events."position",
            events."time",
            events.type,
            (events.data ->> 'machine'::text) AS machine,
            (events.data ->> 'breakdown'::text) AS breakdown,
            (events.data ->> 'reason'::text) AS reason
           FROM reporting.events
          WHERE (events.type = ANY (ARRAY['machine.failed'::text, 'machine.repaired'::text]))
        ), repairs AS (
         SELECT changes.plant,
            changes."position",
            changes."time",
            changes.type,
            changes.machine,
            changes.breakdown,
            changes.reason,
            min(changes."time") FILTER (WHERE ((changes.type = 'machine.repaired'::text) AND (changes.breakdown IS NULL))) OVER (PARTITION BY changes.plant, changes.machine ORDER BY changes."time" DESC, changes."position" DESC) AS of_all,
            min(changes."time") FILTER (WHERE (changes.type = 'machine.repaired'::text)) OVER (PARTITION BY changes.plant, changes.machine, changes.breakdown ORDER BY changes."time" DESC, changes."position" DESC) AS of_this
           FROM changes
        )
 SELECT repairs.plant,
    repairs.machine,
    min(repairs."time") AS failed_at,
    LEAST(repairs.of_all, repairs.of_this) AS repaired_at,
    (array_agg(repairs.reason ORDER BY repairs."time" DESC) FILTER (WHERE (repairs.reason IS NOT NULL)))[1] AS reason
   FROM repairs
  WHERE (repairs.type = 'machine.failed'::text)
  GROUP BY repairs.plant, repairs.machine, repairs.breakdown, LEAST(repairs.of_all, repairs.of_this);
CREATE VIEW reporting.orders AS
 SELECT latest.plant,
    (latest.data ->> 'order'::text) AS order_id,
    (latest.data ->> 'material'::text) AS material,
    ((latest.data ->> 'quantity'::text))::double precision AS quantity,
    ((latest.data ->> 'due'::text))::timestamp with time zone AS due_at,
    latest."time" AS placed_at
   FROM ( SELECT DISTINCT ON (events.plant, (events.data ->> 'order'::text)) events.plant,
            events."position",
            events.source,
            events.id,
            events.type,
            events."time",
            events.received_at,
            events.data
           FROM reporting.events
          WHERE (events.type = ANY (ARRAY['order.placed'::text, 'order.cancelled'::text]))
          ORDER BY events.plant, (events.data ->> 'order'::text), events."time" DESC, events."position" DESC) latest
  WHERE (latest.type = 'order.placed'::text);
CREATE VIEW reporting.planned_stock AS
 SELECT events.plant,
    (events.data ->> 'id'::text) AS plan,
    course.material,
    (level.period)::integer AS period,
    horizon.ends[level.period] AS ends_at,
    level.stock,
    level.backlog
   FROM public.events,
    LATERAL ( SELECT ((((events.data -> 'period'::text) ->> 'to'::text))::timestamp with time zone || ARRAY( SELECT ((later.value ->> 'to'::text))::timestamp with time zone AS timestamptz
                   FROM json_array_elements((events.data -> 'outlook'::text)) later(value))) AS ends
         OFFSET 0) horizon,
    LATERAL json_to_recordset((events.data -> 'stock'::text)) course(material text, stock double precision[], backlog double precision[]),
    LATERAL UNNEST(course.stock, course.backlog) WITH ORDINALITY level(stock, backlog, period)
  WHERE (events.type = 'plan.issued'::text);
CREATE VIEW reporting.plans AS
 SELECT events.plant,
    (events.data ->> 'id'::text) AS plan,
    events."time" AS planned_at,
    ((events.data -> 'period'::text) ->> 'shift'::text) AS shift,
    (((events.data -> 'period'::text) ->> 'from'::text))::timestamp with time zone AS starts_at,
    (((events.data -> 'period'::text) ->> 'to'::text))::timestamp with time zone AS ends_at,
    ((events.data ->> 'revision'::text))::integer AS revision,
    (events.data ->> 'policy'::text) AS policy,
    (events.data ->> 'status'::text) AS status,
    ((events.data ->> 'objective'::text))::double precision AS objective,
    ((events.data ->> 'bound'::text))::double precision AS bound,
    ((events.data ->> 'solveMs'::text))::double precision AS solve_ms,
    (events."position" = ( SELECT max(newer."position") AS max
           FROM public.events newer
          WHERE ((newer.plant = events.plant) AND (newer.type = 'plan.issued'::text)))) AS is_current
   FROM (public.events
     JOIN public.plants ON ((plants.id = events.plant)))
  WHERE (events.type = 'plan.issued'::text);
CREATE VIEW reporting.production AS
 SELECT events.plant,
    events."time",
    (events.data ->> 'operation'::text) AS operation,
    (events.data ->> 'worker'::text) AS worker,
    (events.data ->> 'machine'::text) AS machine,
    ((events.data ->> 'quantity'::text))::double precision AS quantity,
    COALESCE(((events.data ->> 'scrap'::text))::double precision, (0)::double precision) AS scrap,
    ((events.data ->> 'hours'::text))::double precision AS hours
   FROM reporting.events
  WHERE (events.type = 'production.reported'::text);
CREATE VIEW reporting.shortfalls AS
 SELECT events.plant,
    (events.data ->> 'id'::text) AS plan,
    s.material,
    s."from" AS starts_at,
    s.quantity,
    s."limit" AS limited_by,
    s.reason,
    s.remedy
   FROM public.events,
    LATERAL json_to_recordset((events.data -> 'shortfalls'::text)) s(material text, "from" timestamp with time zone, quantity double precision, "limit" text, reason text, remedy text)
  WHERE (events.type = 'plan.issued'::text);
ALTER TABLE ONLY public.dead_letters ALTER COLUMN id SET DEFAULT nextval('public.dead_letters_id_seq'::regclass);
ALTER TABLE ONLY public.migrations ALTER COLUMN id SET DEFAULT nextval('public.migrations_id_seq'::regclass);
ALTER TABLE ONLY public.outbox ALTER COLUMN id SET DEFAULT nextval('public.outbox_id_seq'::regclass);
INSERT INTO public.api_keys VALUES ('ad3c7770cb13', 'fixture', 'd68e04b1b14ed084db08353452212d75ed3781aea5fb3e038b7f953b26813a3d', '{admin}', NULL, '2026-01-05 06:00:00+00', NULL);
INSERT INTO public.dead_letters VALUES (2, 'a9a35716-6778-4057-ac92-24877bfada4b', 'fixture', 'key:ad3c7770cb13', 'unknown event type "nonsense"', '\x7b227370656376657273696f6e223a22312e30222c22736f75726365223a2266697874757265222c226964223a223435222c2274797065223a226e6f6e73656e7365222c2274696d65223a22323032362d30312d30355430353a34353a30305a222c2264617461223a7b7d7d', NULL, '2026-01-05 06:00:00+00', NULL);
INSERT INTO public.dead_letters VALUES (1, '5721e215-5840-47e5-b1a6-19b1fbe6625e', 'fixture', 'key:ad3c7770cb13', 'data.quantity must be a number from 0 to 1e12, not "many"', '\x7b227370656376657273696f6e223a22312e30222c22736f75726365223a2266697874757265222c226964223a223434222c2274797065223a2273746f636b2e636f756e746564222c2274696d65223a22323032362d30312d30355430353a34343a30305a222c2264617461223a7b226d6174657269616c223a2274756265222c227175616e74697479223a226d616e79227d7d', NULL, '2026-01-05 06:00:00+00', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 2, 'fixture', '0', 'worker.joined', '2026-01-05 05:00:00+00', '{"name":"Third welder","shifts":["late"],"worker":"w3","skills":{"welding":0.7}}', 'Id_XtFG2toEtSObgx4l9iH', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 3, 'fixture', '1', 'worker.joined', '2026-01-05 05:01:00+00', '{"worker":"w4"}', '-m7MgPzXD-U6nrIxoSPjQy', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 4, 'fixture', '2', 'worker.left', '2026-01-05 05:02:00+00', '{"worker":"w4"}', '_EobKzY3HVTYlbpCQOWGpy', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 5, 'fixture', '3', 'absence.reported', '2026-01-05 05:03:00+00', '{"absence":"a1","worker":"w1","from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z"}', 'XPS8mfpICbj7JtrVCxQqYG', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 6, 'fixture', '4', 'absence.reported', '2026-01-05 05:04:00+00', '{"absence":"a2","worker":"w2","from":"2026-01-07T08:00:00Z"}', 'Lr1zilLrf4sB6NJ1SoLRvx', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 7, 'fixture', '5', 'absence.cancelled', '2026-01-05 05:05:00+00', '{"absence":"a2"}', 'TpgRZOS2hjOpKjdkYaG6rg', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 8, 'fixture', '6', 'certification.granted', '2026-01-05 05:06:00+00', '{"worker":"w1","skill":"welding","level":0.95,"expires":"2026-06-01T00:00:00Z"}', 'Z4ZrQFepctKbTayJkRQlwz', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 9, 'fixture', '7', 'certification.revoked', '2026-01-05 05:07:00+00', '{"worker":"w4","skill":"welding"}', 'i6PBIbL8VluFm0tBXnJlEL', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 10, 'fixture', '8', 'skill.assessed', '2026-01-05 05:08:00+00', '{"worker":"w3","skill":"welding","level":0.8}', 'kaj2p6WSg8zAADPoBC6pjM', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 11, 'fixture', '9', 'training.completed', '2026-01-05 05:09:00+00', '{"worker":"w2","skill":"welding","hours":1}', 'KTekEaG5dGZUsyzxgWjqnl', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 12, 'fixture', '10', 'machine.failed', '2026-01-05 05:10:00+00', '{"machine":"cell","expectedBack":"2026-01-05T05:00:00Z","breakdown":"b1","reason":"torch"}', 'TXz7fHUxkoW_4KrTMewgNT', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 13, 'fixture', '11', 'machine.repaired', '2026-01-05 05:11:00+00', '{"machine":"cell","breakdown":"b1"}', 'huZ5ww--1aWkezyoOF7oR6', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 14, 'fixture', '12', 'downtime.planned', '2026-01-05 05:12:00+00', '{"downtime":"d1","machine":"oven","from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z"}', 'VMOYE3B8APNDRu0yfNIRnm', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 15, 'fixture', '13', 'downtime.cancelled', '2026-01-05 05:13:00+00', '{"downtime":"d1"}', 'LQOpXlyd3YOdew1U4EhG4T', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 16, 'fixture', '14', 'production.reported', '2026-01-05 05:14:00+00', '{"operation":"weld","quantity":12,"scrap":1,"worker":"w1","machine":"cell","hours":6}', 'xhMVGS6jZlJrxjW1xggupm', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 17, 'fixture', '15', 'batch.started', '2026-01-05 05:15:00+00', '{"machine":"oven","operation":"coat","size":8}', 'kD_gsrtTWYP9N7pPB4wr95', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 18, 'fixture', '16', 'batch.delayed', '2026-01-05 05:16:00+00', '{"machine":"oven","hours":1}', 'vLuiz8cXzL_PrJzi1fqS9a', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 19, 'fixture', '17', 'batch.yield-lost', '2026-01-05 05:17:00+00', '{"machine":"oven","share":0.25}', 'wbNjQTEYKkefkVo35ij5Fr', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 20, 'fixture', '18', 'batch.completed', '2026-01-05 05:18:00+00', '{"machine":"oven","size":5}', '4FzQfDlE72W7qTJGeXvDK2', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 21, 'fixture', '19', 'demand.forecast', '2026-01-05 05:19:00+00', '{"material":"frame","quantity":60,"from":"2026-01-05T05:00:00Z","to":"2026-01-09T05:00:00Z"}', 'OyHODTrOfOlhImmwglqrU6', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 22, 'fixture', '20', 'order.placed', '2026-01-05 05:20:00+00', '{"material":"frame","quantity":14,"order":"o1","due":"2026-01-05T13:00:00Z"}', 'Ls6iLJJ-qI4g3eZdlt_0JU', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 23, 'fixture', '21', 'order.placed', '2026-01-05 05:21:00+00', '{"material":"coated","quantity":9,"order":"o2","due":"2026-01-06T13:00:00Z"}', 't-T4Tp5a8XGtnGuCKKDNHm', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 24, 'fixture', '22', 'order.placed', '2026-01-05 05:22:00+00', '{"material":"frame","quantity":3,"order":"o3","due":"2026-01-05T13:00:00Z"}', 'F8U5QJbHI3UEY1g-qEO75M', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 25, 'fixture', '23', 'order.cancelled', '2026-01-05 05:23:00+00', '{"order":"o3"}', 'G9Emr7qncOUsQwuwiKHXcE', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 26, 'fixture', '24', 'shipment.sent', '2026-01-05 05:24:00+00', '{"material":"frame","quantity":2,"order":"o1"}', 'UgPT2AaaJ0jyDkVS2tuZh0', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 27, 'fixture', '25', 'return.received', '2026-01-05 05:25:00+00', '{"material":"frame","quantity":1}', '0xXZPQ98obPF--mpwbL0b1', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 28, 'fixture', '26', 'delivery.expected', '2026-01-05 05:26:00+00', '{"material":"tube","quantity":100,"delivery":"l1","due":"2026-01-07T05:00:00Z","supplier":"mill"}', 'klxzNlY6lMHohBo_o7n2hG', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 29, 'fixture', '27', 'delivery.received', '2026-01-05 05:27:00+00', '{"material":"tube","quantity":20,"delivery":"l1"}', 'X13W8Rd7gSedD8TB8xEg2l', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 30, 'fixture', '28', 'delivery.cancelled', '2026-01-05 05:28:00+00', '{"delivery":"l1"}', 'n4-Iq60viHEcWQhOwE7XxW', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 31, 'fixture', '29', 'supplier.failed', '2026-01-05 05:29:00+00', '{"supplier":"mill","expectedBack":"2026-01-07T05:00:00Z"}', 'jIBIeK8z3-Y9au4ik4JQ3P', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 32, 'fixture', '30', 'supplier.restored', '2026-01-05 05:30:00+00', '{"supplier":"mill"}', 'KJzWifmMIfOPshE4vPLOGi', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 33, 'fixture', '31', 'yield.forecast', '2026-01-05 05:31:00+00', '{"operation":"weld","yield":0.9,"from":"2026-01-06T05:00:00Z","to":"2026-01-07T05:00:00Z"}', 'G1SI2OcQ8DCvIZnbfCDkDB', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 34, 'fixture', '32', 'stock.counted', '2026-01-05 05:32:00+00', '{"material":"tube","quantity":390}', 'F0h06rTp6GDgphfEqpzDxD', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 35, 'fixture', '33', 'stock.sold', '2026-01-05 05:33:00+00', '{"material":"coated","quantity":1}', 'DKVlKWZWjYJ6TbS2lgS4Il', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 36, 'fixture', '34', 'stock.disposed', '2026-01-05 05:34:00+00', '{"material":"coated","quantity":1}', 'Tl4lLWishFXjyUzvn4_iu4', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 37, 'fixture', '35', 'job.requested', '2026-01-05 05:35:00+00', '{"job":"j1","skill":"welding","machine":"cell","hours":1,"from":"2026-01-05T05:00:00Z","to":"2026-01-05T21:00:00Z","missCost":500}', '3aT0frNpGWDBhTM3kR-gj4', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 38, 'fixture', '36', 'job.requested', '2026-01-05 05:36:00+00', '{"job":"j2","hours":1,"from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z","missCost":100000}', '3ej6bs3TmJmLANHnj8N06W', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 39, 'fixture', '37', 'job.completed', '2026-01-05 05:37:00+00', '{"job":"j2"}', 'Kd-JCUT9Hb_T9-iHJzJjYi', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 40, 'fixture', '38', 'job.requested', '2026-01-05 05:38:00+00', '{"job":"j3","hours":1,"from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z","missCost":100000}', 'hRbnxgrUwWKpM07L8DN4-Z', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 41, 'fixture', '39', 'job.cancelled', '2026-01-05 05:39:00+00', '{"job":"j3"}', 'kfLqMRk01CN-hdb7VpXRJD', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 42, 'fixture', '40', 'pin.placed', '2026-01-05 05:40:00+00', '{"pin":"p1","mode":"fix","worker":"w1","operation":"weld","machine":"cell","from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z"}', 'IACipNksAro7IVYbpTg-00', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 43, 'fixture', '41', 'pin.removed', '2026-01-05 05:41:00+00', '{"pin":"p1"}', 'vY6g0Omne0mzccoD576uvC', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 44, 'fixture', '42', 'event.retracted', '2026-01-05 05:42:00+00', '{"source":"fixture","id":"25"}', 'd8maGrZzBfdynPmgssfjuI', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 45, 'fixture', '43', 'absence.reported', '2026-01-05 05:43:00+00', '{"absence":"a3","worker":"nobody","from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z"}', 'HvhOPQ9HU0QJmGTGvXRyO3', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 46, 'import', 'E3GwIRuzNEHYUAnnklmnTb-1', 'order.placed', '2026-01-05 06:00:00+00', '{"material":"frame","quantity":5,"order":"o9","due":"2026-01-07T23:00:00.000Z"}', 'WH_rNiblZ8FIsutQC4tQiC', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 1, 'shiftloop', 'definition-1', 'plant.defined', '2026-01-05 06:00:00+00', '{"id":"fixture","timeZone":"Europe/Berlin","start":"2026-01-05T06:00:00+01:00","actuals":"assumed","shipping":"automatic","calendar":{"shifts":[{"id":"early","from":"06:00","to":"14:00"},{"id":"late","from":"14:00","to":"22:00","days":["mon","tue","wed","thu","fri"]}],"closed":["2026-12-25"]},"crews":[{"id":"A","from":"2026-01-05","rotation":["early","early","late"]}],"skills":[{"id":"welding","threshold":0.6,"gainPerHour":0.05,"practiceGainPerHour":0,"decayPerShift":0.005,"trainingCost":2,"validDays":365,"signOff":false}],"workers":[{"name":"First welder","crew":"A","id":"w1","skills":{"welding":0.9}},{"shifts":["early"],"hoursPerShift":6,"id":"w2","skills":{"welding":0.5}}],"overtime":{"cost":5,"hoursPerShift":2,"hoursPerWeek":8},"machines":[{"id":"cell","mtbfHours":300,"mttrHours":4},{"id":"oven"}],"suppliers":[{"id":"mill"}],"materials":[{"id":"tube","stock":400,"backlog":0,"holdingCost":0,"backlogCost":10,"supplier":"mill"},{"id":"frame","stock":0,"backlog":0,"holdingCost":0.5,"backlogCost":10},{"id":"coated","stock":0,"backlog":0,"holdingCost":0.5,"backlogCost":10,"price":9,"disposalCost":1}],"operations":[{"id":"weld","skill":"welding","machines":["cell"],"rate":2,"unitCost":0,"inputs":{"tube":4},"outputs":{"frame":1}},{"id":"coat","machines":[],"unitCost":0,"inputs":{"frame":1},"outputs":{"coated":1},"batches":[{"machine":"oven","hours":2,"min":0,"max":10,"startCost":0}]}],"risks":[{"id":"rush","chancePerShift":0.02,"material":"frame","quantity":20,"lateCost":10}],"control":{"horizon":3,"window":4,"gapPrice":25,"paybackDays":90,"roundToMinutes":15,"timeLimitSeconds":30}}', 'I-i3XHSwQEsRmky2ChZfjd', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 47, 'shiftloop', 'erasure-w2', 'worker.erased', '2026-01-05 06:00:00+00', '{"worker":"w2"}', '', 'key:ad3c7770cb13', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 48, 'plain', 'dead-letter-1', 'stock.counted', '2026-01-05 06:00:00+00', '{"material":"tube","quantity":380}', 'EvQECnizrzqPlSGNQhvIie', 'key:ad3c7770cb13, dead letter 1', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 49, 'shiftloop', '20260105T0500Z-r1', 'plan.issued', '2026-01-05 06:00:00+00', '{"id":"20260105T0500Z-r1","plant":"fixture","period":{"shift":"early","from":"2026-01-05T05:00:00.000Z","to":"2026-01-05T13:00:00.000Z"},"revision":1,"at":"2026-01-05T06:00:00.000Z","position":48,"from":"2026-01-05T06:00:00.000Z","policy":"resilient","status":"optimal","objective":12.165206,"bound":12.001258,"costs":{"backlog":0,"holding":8.338752,"production":0,"training":2.5,"skillGap":0,"exposure":1.326454,"overtime":0,"purchases":0,"sales":0,"disposal":0,"terminal":0,"penalties":0},"solveMs":134.2,"actions":[{"id":"20260105T0500Z-r1-a1","type":"produce","worker":"w1","operation":"weld","machine":"cell","hours":7,"quantity":14,"from":"2026-01-05T06:00:00.000Z","to":"2026-01-05T13:00:00.000Z"},{"id":"20260105T0500Z-r1-a2","type":"train","worker":"w2","skill":"welding","hours":1.25,"from":"2026-01-05T06:00:00.000Z","to":"2026-01-05T07:15:00.000Z","purpose":"wins the certificate, in view of the risk \"rush\""}],"changes":{"issued":["20260105T0500Z-r1-a1","20260105T0500Z-r1-a2"],"withdrawn":[]},"notes":[],"shortfalls":[],"insurance":[{"kind":"training","worker":"w2","skill":"welding","hours":1.25,"against":"the risk \"rush\"","saves":23.200803},{"kind":"stock","material":"frame","quantity":3.066667,"against":"forecast error, and absence among the holders of \"welding\", and a breakdown of \"cell\"","saves":17.459776},{"kind":"stock","material":"coated","quantity":1.890059,"against":"absence among the holders of \"welding\", and a breakdown of \"cell\"","saves":4.335234}],"overtime":[],"outlook":[{"shift":"late","from":"2026-01-05T13:00:00.000Z","to":"2026-01-05T21:00:00.000Z","work":[{"worker":"w3","skill":"welding","hours":6.589286}],"runs":[{"machine":"cell","operation":"weld","hours":5.589286}],"batches":[],"jobs":[{"job":"j1","hours":1}],"production":[{"operation":"weld","hours":5.589286,"quantity":11.178571}],"training":[]},{"shift":"early","from":"2026-01-06T05:00:00.000Z","to":"2026-01-06T13:00:00.000Z","work":[{"worker":"w1","skill":"welding","hours":5.061577}],"runs":[{"machine":"cell","operation":"weld","hours":5.061577}],"batches":[{"machine":"oven","operation":"coat","size":6,"to":"2026-01-06T13:00:00.000Z","hold":false}],"jobs":[],"production":[{"operation":"weld","hours":5.061577,"quantity":10.123153}],"training":[]}],"stock":[{"material":"tube","stock":[324,279.285714,238.793101],"backlog":[0,0,0],"shipped":[0,0,0]},{"material":"frame","stock":[3.066667,6,1.610838],"backlog":[0,0,0],"shipped":[12,7.5,7.5]},{"material":"coated","stock":[3,3,0],"backlog":[0,0,0],"shipped":[0,0,9]}],"conflicts":[]}', '', 'controller', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 50, 'shiftloop', '20260105T1300Z-r1', 'plan.issued', '2026-01-05 13:00:00+00', '{"id":"20260105T1300Z-r1","plant":"fixture","period":{"shift":"late","from":"2026-01-05T13:00:00.000Z","to":"2026-01-05T21:00:00.000Z"},"revision":1,"at":"2026-01-05T13:00:00.000Z","position":49,"from":"2026-01-05T13:00:00.000Z","policy":"resilient","status":"optimal","objective":277.687021,"bound":276.839634,"costs":{"backlog":199.031488,"holding":3.215092,"production":0,"training":2.5,"skillGap":0,"exposure":66.690441,"overtime":6.25,"purchases":0,"sales":0,"disposal":0,"terminal":0,"penalties":0},"solveMs":45.7,"actions":[{"id":"20260105T1300Z-r1-a1","type":"job","worker":"w3","job":"j1","machine":"cell","hours":1,"from":"2026-01-05T13:00:00.000Z","to":"2026-01-05T14:00:00.000Z"},{"id":"20260105T1300Z-r1-a2","type":"train","worker":"w2","skill":"welding","hours":1.25,"from":"2026-01-05T13:00:00.000Z","to":"2026-01-05T14:15:00.000Z","purpose":"wins the certificate, in view of the risk \"rush\""},{"id":"20260105T1300Z-r1-a3","type":"produce","worker":"w3","operation":"weld","machine":"cell","hours":7,"quantity":14,"from":"2026-01-05T14:00:00.000Z","to":"2026-01-05T21:00:00.000Z"}],"changes":{"issued":["20260105T1300Z-r1-a1","20260105T1300Z-r1-a2","20260105T1300Z-r1-a3"],"withdrawn":[]},"notes":[],"shortfalls":[{"material":"frame","shift":"late","from":"2026-01-05T13:00:00.000Z","to":"2026-01-05T21:00:00.000Z","quantity":6.412161,"periods":2,"limit":"machine","machines":["cell"],"reason":"\"cell\" is fully booked","remedy":"add a machine beside \"cell\"","limits":["machine"]},{"material":"coated","shift":"early","from":"2026-01-06T05:00:00.000Z","to":"2026-01-06T13:00:00.000Z","quantity":4.939521,"periods":2,"limit":"machine","machines":["oven"],"reason":"batches of \"coat\" do not end in time","remedy":"free a machine for \"coat\" earlier, or agree a later date","limits":["machine"]}],"insurance":[{"kind":"training","worker":"w2","skill":"welding","hours":1.25,"against":"the risk \"rush\"","saves":31.260167},{"kind":"stock","material":"frame","quantity":1.060479,"against":"forecast error, and absence among the holders of \"welding\", and a breakdown of \"cell\"","saves":18.936696},{"kind":"stock","material":"coated","quantity":3,"against":"absence among the holders of \"welding\", and a breakdown of \"cell\"","saves":3.434722}],"overtime":[{"worker":"w2","hours":1.25}],"outlook":[{"shift":"early","from":"2026-01-06T05:00:00.000Z","to":"2026-01-06T13:00:00.000Z","work":[{"worker":"w1","skill":"welding","hours":8}],"runs":[{"machine":"cell","operation":"weld","hours":8}],"batches":[{"machine":"oven","operation":"coat","size":1.060479,"to":"2026-01-06T13:00:00.000Z","hold":false}],"jobs":[],"production":[{"operation":"weld","hours":8,"quantity":16}],"training":[]},{"shift":"late","from":"2026-01-06T13:00:00.000Z","to":"2026-01-06T21:00:00.000Z","work":[{"worker":"w3","skill":"welding","hours":8}],"runs":[{"machine":"cell","operation":"weld","hours":8}],"batches":[],"jobs":[],"production":[{"operation":"weld","hours":8,"quantity":16}],"training":[]}],"stock":[{"material":"tube","stock":[324,260,196],"backlog":[0,0,0],"shipped":[0,0,0]},{"material":"frame","stock":[0,0,2.369705],"backlog":[6.412161,2.551467,0],"shipped":[13.066666,13.339521,12.030294]},{"material":"coated","stock":[3,0,0],"backlog":[0,4.939521,4.939521],"shipped":[0,4.060479,0]}],"conflicts":[]}', '', 'controller', '2026-01-05 13:00:00+00');
INSERT INTO public.events VALUES ('fixture', 51, 'shiftloop', '20260106T0500Z-r1', 'plan.issued', '2026-01-06 07:00:00+00', '{"id":"20260106T0500Z-r1","plant":"fixture","period":{"shift":"early","from":"2026-01-06T05:00:00.000Z","to":"2026-01-06T13:00:00.000Z"},"revision":1,"at":"2026-01-06T07:00:00.000Z","position":50,"from":"2026-01-06T07:00:00.000Z","policy":"resilient","status":"optimal","objective":36.531038,"bound":36.53042,"costs":{"backlog":20,"holding":9.726104,"production":0,"training":0.072183,"skillGap":0,"exposure":6.732751,"overtime":0,"purchases":0,"sales":0,"disposal":0,"terminal":0,"penalties":0},"solveMs":46.3,"actions":[{"id":"20260106T0500Z-r1-a1","type":"start-batch","operation":"coat","machine":"oven","size":4,"from":"2026-01-06T07:00:00.000Z","to":"2026-01-06T13:00:00.000Z"},{"id":"20260106T0500Z-r1-a2","type":"produce","worker":"w1","operation":"weld","machine":"cell","hours":6,"quantity":12,"from":"2026-01-06T07:00:00.000Z","to":"2026-01-06T13:00:00.000Z"}],"changes":{"issued":["20260106T0500Z-r1-a1","20260106T0500Z-r1-a2"],"withdrawn":[]},"notes":[],"shortfalls":[{"material":"coated","shift":"early","from":"2026-01-06T05:00:00.000Z","to":"2026-01-06T13:00:00.000Z","quantity":2,"periods":1,"limit":"machine","machines":["oven"],"reason":"batches of \"coat\" do not end in time","remedy":"free a machine for \"coat\" earlier, or agree a later date","limits":["machine"]}],"insurance":[{"kind":"stock","material":"frame","quantity":3.446905,"against":"forecast error, and a breakdown of \"cell\"","saves":53.931503},{"kind":"training","worker":"w2","skill":"welding","hours":0.036019,"against":"the risk \"rush\"","saves":3.193654}],"overtime":[],"outlook":[{"shift":"late","from":"2026-01-06T13:00:00.000Z","to":"2026-01-06T21:00:00.000Z","work":[{"worker":"w3","skill":"welding","hours":7.900519}],"runs":[{"machine":"cell","operation":"weld","hours":7.900519}],"batches":[{"machine":"oven","operation":"coat","size":2,"to":"2026-01-06T21:00:00.000Z","hold":false}],"jobs":[],"production":[{"operation":"weld","hours":7.900519,"quantity":15.801037}],"training":[]},{"shift":"early","from":"2026-01-07T05:00:00.000Z","to":"2026-01-07T13:00:00.000Z","work":[{"worker":"w2","skill":"welding","hours":3.604774}],"runs":[{"machine":"cell","operation":"weld","hours":3.604774}],"batches":[],"jobs":[],"production":[{"operation":"weld","hours":3.604774,"quantity":7.209548}],"training":[{"worker":"w2","skill":"welding","hours":0.036019}]}],"stock":[{"material":"tube","stock":[276,212.795851,183.957658],"backlog":[0,0,0],"shipped":[0,0,0]},{"material":"frame","stock":[3.446905,8.314743,7.690559],"backlog":[0,0,0],"shipped":[7.353095,7.353095,7.353095]},{"material":"coated","stock":[0,0,0],"backlog":[2,0,0],"shipped":[7,2,0]}],"conflicts":[]}', '', 'controller', '2026-01-06 07:00:00+00');
INSERT INTO public.migrations VALUES (1, 1797724800000, 'CreateLog1797724800000');
INSERT INTO public.migrations VALUES (2, 1797811200000, 'CreateReportingViews1797811200000');
INSERT INTO public.migrations VALUES (3, 1797897600000, 'AddKeysAndOperation1797897600000');
INSERT INTO public.planning_claims VALUES ('fixture');
INSERT INTO public.plants VALUES ('fixture', 51, 1, '2026-01-06 13:00:00+00', 0, 0, false);
SELECT pg_catalog.setval('public.dead_letters_id_seq', 2, true);
SELECT pg_catalog.setval('public.migrations_id_seq', 3, true);
SELECT pg_catalog.setval('public.outbox_id_seq', 1, false);
ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT "PK_8c82d7f526340ab734260ea46be" PRIMARY KEY (id);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.dead_letters
    ADD CONSTRAINT dead_letters_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (plant, "position");
ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.planning_claims
    ADD CONSTRAINT planning_claims_pkey PRIMARY KEY (plant);
ALTER TABLE ONLY public.plants
    ADD CONSTRAINT plants_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.snapshots
    ADD CONSTRAINT snapshots_pkey PRIMARY KEY (plant, "time", version);
CREATE UNIQUE INDEX dead_letters_by_delivery ON public.dead_letters USING btree (delivery);
CREATE INDEX dead_letters_by_plant ON public.dead_letters USING btree (plant, id);
CREATE UNIQUE INDEX events_by_key ON public.events USING btree (plant, source, id);
CREATE INDEX events_in_fold_order ON public.events USING btree (plant, "time", "position");
CREATE INDEX events_of_rare_types ON public.events USING btree (plant, type, "position") WHERE (type = ANY (ARRAY['plant.defined'::text, 'plan.issued'::text, 'reference.computed'::text, 'event.retracted'::text]));
CREATE INDEX open_dead_letters ON public.dead_letters USING btree (id) WHERE (resolved_at IS NULL);
CREATE INDEX plans_by_id ON public.events USING btree (plant, ((data ->> 'id'::text))) WHERE (type = 'plan.issued'::text);
CREATE INDEX plans_by_time ON public.events USING btree (plant, "time", "position") WHERE (type = 'plan.issued'::text);
