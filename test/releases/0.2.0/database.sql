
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
CREATE FUNCTION reporting.instant(written text) RETURNS timestamp with time zone
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $_$
      DECLARE
        part text[];
        ms integer;
      BEGIN
        -- The usual forms, which a cast reads alike and much faster.
        IF written ~ '^[0-9-]{10}T[0-9:]{5}:[0-5][0-9](?:[.][0-9]{1,3})?(?:Z|[+-](?:0[0-9]|1[0-5]):[0-9]{2})$' THEN
          RETURN written::timestamptz;
        END IF;
        part := regexp_match(written,
          '^([0-9-]{10})[Tt ]([0-9]{2}):([0-9]{2})(?::([0-9]{2})(?:[.]([0-9]+))?)?(?:[Zz]|([+-])([0-9]{2}):?([0-9]{2}))$');
        ms := CASE
          WHEN part[4] = '60' THEN -1
          -- Of more than nine decimals, Date.parse takes the first nine after any zeros for nanoseconds.
          WHEN length(part[5]) > 9 THEN ('0' || left(ltrim(part[5], '0'), 9))::integer / 1000000
          ELSE rpad(coalesce(part[5], ''), 3, '0')::integer
        END;
        RETURN (part[1]::date
          + make_interval(hours => part[2]::integer, mins => part[3]::integer, secs => coalesce(part[4]::integer, 0))
          + ms * interval '1 ms'
          - coalesce(make_interval(hours => (part[6] || part[7])::integer, mins => (part[6] || part[8])::integer), '0')
        ) AT TIME ZONE 'UTC';
      END $_$;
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
CREATE TABLE public.mqtt_sessions (
    client_id text NOT NULL,
    holder text NOT NULL,
    held_until timestamp with time zone NOT NULL,
    filters text[] NOT NULL
);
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
    plant text NOT NULL,
    holder text,
    expires_at timestamp with time zone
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
CREATE TABLE public.shiftloop_migrations (
    name text NOT NULL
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
    reporting.instant((latest.data ->> 'from'::text)) AS starts_at,
    reporting.instant((latest.data ->> 'to'::text)) AS ends_at,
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
CREATE VIEW reporting.action_orders AS
 SELECT events.plant,
    (events.data ->> 'id'::text) AS plan,
    a.id AS action,
    o."order" AS order_id,
    o.quantity
   FROM public.events,
    LATERAL json_to_recordset((events.data -> 'actions'::text)) a(id text, orders json),
    LATERAL json_to_recordset(a.orders) o("order" text, quantity double precision)
  WHERE (events.type = 'plan.issued'::text);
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
    reporting.instant(a."from") AS starts_at,
    reporting.instant(a."to") AS ends_at,
    a.hours,
    COALESCE(a.quantity, a.size) AS quantity
   FROM public.events,
    LATERAL json_to_recordset((events.data -> 'actions'::text)) a(id text, type text, worker text, operation text, machine text, skill text, material text, "from" text, "to" text, hours double precision, quantity double precision, size double precision)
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
    reporting.instant((latest.data ->> 'due'::text)) AS due_at,
    latest."time" AS placed_at,
    COALESCE(((latest.data ->> 'priority'::text))::bigint, (10)::bigint) AS priority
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
CREATE VIEW reporting.planned_orders AS
 SELECT events.plant,
    (events.data ->> 'id'::text) AS plan,
    o.id AS order_id,
    o.material,
    o.quantity,
    o.shipped,
    o.priority,
    reporting.instant(o.due) AS due_at,
    reporting.instant(o.expected) AS expected_at,
    o."lateHours" AS late_hours,
    o.because,
    o.remedy
   FROM public.events,
    LATERAL json_to_recordset((events.data -> 'orders'::text)) o(id text, material text, quantity double precision, shipped double precision, priority bigint, due text, expected text, "lateHours" double precision, because text, remedy text)
  WHERE (events.type = 'plan.issued'::text);
CREATE VIEW reporting.planned_stock AS
 SELECT events.plant,
    (events.data ->> 'id'::text) AS plan,
    course.material,
    (level.period)::integer AS period,
    horizon.ends[level.period] AS ends_at,
    level.stock,
    level.backlog
   FROM public.events,
    LATERAL ( SELECT (reporting.instant(((events.data -> 'period'::text) ->> 'to'::text)) || ARRAY( SELECT reporting.instant((later.value ->> 'to'::text)) AS instant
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
    reporting.instant(((events.data -> 'period'::text) ->> 'from'::text)) AS starts_at,
    reporting.instant(((events.data -> 'period'::text) ->> 'to'::text)) AS ends_at,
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
    reporting.instant(s."from") AS starts_at,
    s.quantity,
    s."limit" AS limited_by,
    s.reason,
    s.remedy
   FROM public.events,
    LATERAL json_to_recordset((events.data -> 'shortfalls'::text)) s(material text, "from" text, quantity double precision, "limit" text, reason text, remedy text)
  WHERE (events.type = 'plan.issued'::text);
ALTER TABLE ONLY public.dead_letters ALTER COLUMN id SET DEFAULT nextval('public.dead_letters_id_seq'::regclass);
ALTER TABLE ONLY public.outbox ALTER COLUMN id SET DEFAULT nextval('public.outbox_id_seq'::regclass);
INSERT INTO public.api_keys VALUES ('585b1f0fc762', 'fixture', '0506f7a969119ca9093c2778eb31ddba53310b37b4841b066c343fc4ccd5384b', '{admin}', NULL, '2026-01-05 06:00:00+00', NULL);
INSERT INTO public.dead_letters VALUES (2, '106fd96a-4bc3-425a-b752-31ef34de4897', 'fixture', 'key:585b1f0fc762', 'unknown event type "nonsense"', '\x7b227370656376657273696f6e223a22312e30222c22736f75726365223a2266697874757265222c226964223a223435222c2274797065223a226e6f6e73656e7365222c2274696d65223a22323032362d30312d30355430353a34353a30305a222c2264617461223a7b7d7d', NULL, '2026-01-05 06:00:00+00', NULL);
INSERT INTO public.dead_letters VALUES (1, '4b4c1498-394f-4020-822a-b36d15eb63c1', 'fixture', 'key:585b1f0fc762', 'data.quantity must be a number from 0 to 1e12, not "many"', '\x7b227370656376657273696f6e223a22312e30222c22736f75726365223a2266697874757265222c226964223a223434222c2274797065223a2273746f636b2e636f756e746564222c2274696d65223a22323032362d30312d30355430353a34343a30305a222c2264617461223a7b226d6174657269616c223a2274756265222c227175616e74697479223a226d616e79227d7d', NULL, '2026-01-05 06:00:00+00', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 2, 'fixture', '0', 'worker.joined', '2026-01-05 05:00:00+00', '{"name":"Third welder","shifts":["late"],"worker":"w3","skills":{"welding":0.7}}', 'Id_XtFG2toEtSObgx4l9iH', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 3, 'fixture', '1', 'worker.joined', '2026-01-05 05:01:00+00', '{"worker":"w4"}', '-m7MgPzXD-U6nrIxoSPjQy', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 4, 'fixture', '2', 'worker.left', '2026-01-05 05:02:00+00', '{"worker":"w4"}', '_EobKzY3HVTYlbpCQOWGpy', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 5, 'fixture', '3', 'absence.reported', '2026-01-05 05:03:00+00', '{"absence":"a1","worker":"w1","from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z"}', 'XPS8mfpICbj7JtrVCxQqYG', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 6, 'fixture', '4', 'absence.reported', '2026-01-05 05:04:00+00', '{"absence":"a2","worker":"w2","from":"2026-01-07T08:00:00Z"}', 'Lr1zilLrf4sB6NJ1SoLRvx', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 7, 'fixture', '5', 'absence.cancelled', '2026-01-05 05:05:00+00', '{"absence":"a2"}', 'TpgRZOS2hjOpKjdkYaG6rg', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 8, 'fixture', '6', 'certification.granted', '2026-01-05 05:06:00+00', '{"worker":"w1","skill":"welding","level":0.95,"expires":"2026-06-01T00:00:00Z"}', 'Z4ZrQFepctKbTayJkRQlwz', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 9, 'fixture', '7', 'certification.revoked', '2026-01-05 05:07:00+00', '{"worker":"w4","skill":"welding"}', 'i6PBIbL8VluFm0tBXnJlEL', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 10, 'fixture', '8', 'skill.assessed', '2026-01-05 05:08:00+00', '{"worker":"w3","skill":"welding","level":0.8}', 'kaj2p6WSg8zAADPoBC6pjM', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 11, 'fixture', '9', 'training.completed', '2026-01-05 05:09:00+00', '{"worker":"w2","skill":"welding","hours":1}', 'KTekEaG5dGZUsyzxgWjqnl', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 12, 'fixture', '10', 'machine.failed', '2026-01-05 05:10:00+00', '{"machine":"cell","expectedBack":"2026-01-05T05:00:00Z","breakdown":"b1","reason":"torch"}', 'TXz7fHUxkoW_4KrTMewgNT', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 13, 'fixture', '11', 'machine.repaired', '2026-01-05 05:11:00+00', '{"machine":"cell","breakdown":"b1"}', 'huZ5ww--1aWkezyoOF7oR6', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 14, 'fixture', '12', 'downtime.planned', '2026-01-05 05:12:00+00', '{"downtime":"d1","machine":"oven","from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z"}', 'VMOYE3B8APNDRu0yfNIRnm', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 15, 'fixture', '13', 'downtime.cancelled', '2026-01-05 05:13:00+00', '{"downtime":"d1"}', 'LQOpXlyd3YOdew1U4EhG4T', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 16, 'fixture', '14', 'production.reported', '2026-01-05 05:14:00+00', '{"operation":"weld","quantity":12,"scrap":1,"worker":"w1","machine":"cell","hours":6}', 'xhMVGS6jZlJrxjW1xggupm', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 17, 'fixture', '15', 'batch.started', '2026-01-05 05:15:00+00', '{"machine":"oven","operation":"coat","size":8}', 'kD_gsrtTWYP9N7pPB4wr95', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 18, 'fixture', '16', 'batch.delayed', '2026-01-05 05:16:00+00', '{"machine":"oven","hours":1}', 'vLuiz8cXzL_PrJzi1fqS9a', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 19, 'fixture', '17', 'batch.yield-lost', '2026-01-05 05:17:00+00', '{"machine":"oven","share":0.25}', 'wbNjQTEYKkefkVo35ij5Fr', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 20, 'fixture', '18', 'batch.completed', '2026-01-05 05:18:00+00', '{"machine":"oven","size":5}', '4FzQfDlE72W7qTJGeXvDK2', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 21, 'fixture', '19', 'demand.forecast', '2026-01-05 05:19:00+00', '{"material":"frame","quantity":60,"from":"2026-01-05T05:00:00Z","to":"2026-01-09T05:00:00Z"}', 'OyHODTrOfOlhImmwglqrU6', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 22, 'fixture', '20', 'order.placed', '2026-01-05 05:20:00+00', '{"material":"frame","quantity":14,"order":"o1","due":"2026-01-05T13:00:00Z"}', 'Ls6iLJJ-qI4g3eZdlt_0JU', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 23, 'fixture', '21', 'order.placed', '2026-01-05 05:21:00+00', '{"material":"coated","quantity":9,"order":"o2","due":"2026-01-06T13:00:00Z"}', 't-T4Tp5a8XGtnGuCKKDNHm', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 24, 'fixture', '22', 'order.placed', '2026-01-05 05:22:00+00', '{"material":"frame","quantity":3,"order":"o3","due":"2026-01-05T13:00:00Z"}', 'F8U5QJbHI3UEY1g-qEO75M', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 25, 'fixture', '23', 'order.cancelled', '2026-01-05 05:23:00+00', '{"order":"o3"}', 'G9Emr7qncOUsQwuwiKHXcE', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 26, 'fixture', '24', 'shipment.sent', '2026-01-05 05:24:00+00', '{"material":"frame","quantity":2,"order":"o1"}', 'UgPT2AaaJ0jyDkVS2tuZh0', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 27, 'fixture', '25', 'return.received', '2026-01-05 05:25:00+00', '{"material":"frame","quantity":1}', '0xXZPQ98obPF--mpwbL0b1', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 28, 'fixture', '26', 'delivery.expected', '2026-01-05 05:26:00+00', '{"material":"tube","quantity":100,"delivery":"l1","due":"2026-01-07T05:00:00Z","supplier":"mill"}', 'klxzNlY6lMHohBo_o7n2hG', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 29, 'fixture', '27', 'delivery.received', '2026-01-05 05:27:00+00', '{"material":"tube","quantity":20,"delivery":"l1"}', 'X13W8Rd7gSedD8TB8xEg2l', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 30, 'fixture', '28', 'delivery.cancelled', '2026-01-05 05:28:00+00', '{"delivery":"l1"}', 'n4-Iq60viHEcWQhOwE7XxW', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 31, 'fixture', '29', 'supplier.failed', '2026-01-05 05:29:00+00', '{"supplier":"mill","expectedBack":"2026-01-07T05:00:00Z"}', 'jIBIeK8z3-Y9au4ik4JQ3P', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 32, 'fixture', '30', 'supplier.restored', '2026-01-05 05:30:00+00', '{"supplier":"mill"}', 'KJzWifmMIfOPshE4vPLOGi', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 33, 'fixture', '31', 'yield.forecast', '2026-01-05 05:31:00+00', '{"operation":"weld","yield":0.9,"from":"2026-01-06T05:00:00Z","to":"2026-01-07T05:00:00Z"}', 'G1SI2OcQ8DCvIZnbfCDkDB', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 34, 'fixture', '32', 'stock.counted', '2026-01-05 05:32:00+00', '{"material":"tube","quantity":390}', 'F0h06rTp6GDgphfEqpzDxD', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 35, 'fixture', '33', 'stock.sold', '2026-01-05 05:33:00+00', '{"material":"coated","quantity":1}', 'DKVlKWZWjYJ6TbS2lgS4Il', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 36, 'fixture', '34', 'stock.disposed', '2026-01-05 05:34:00+00', '{"material":"coated","quantity":1}', 'Tl4lLWishFXjyUzvn4_iu4', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 37, 'fixture', '35', 'job.requested', '2026-01-05 05:35:00+00', '{"job":"j1","skill":"welding","machine":"cell","hours":1,"from":"2026-01-05T05:00:00Z","to":"2026-01-05T21:00:00Z","missCost":500}', '3aT0frNpGWDBhTM3kR-gj4', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 38, 'fixture', '36', 'job.requested', '2026-01-05 05:36:00+00', '{"job":"j2","hours":1,"from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z","missCost":100000}', '3ej6bs3TmJmLANHnj8N06W', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 39, 'fixture', '37', 'job.completed', '2026-01-05 05:37:00+00', '{"job":"j2"}', 'Kd-JCUT9Hb_T9-iHJzJjYi', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 40, 'fixture', '38', 'job.requested', '2026-01-05 05:38:00+00', '{"job":"j3","hours":1,"from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z","missCost":100000}', 'hRbnxgrUwWKpM07L8DN4-Z', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 41, 'fixture', '39', 'job.cancelled', '2026-01-05 05:39:00+00', '{"job":"j3"}', 'kfLqMRk01CN-hdb7VpXRJD', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 42, 'fixture', '40', 'pin.placed', '2026-01-05 05:40:00+00', '{"pin":"p1","mode":"fix","worker":"w1","operation":"weld","machine":"cell","from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z"}', 'IACipNksAro7IVYbpTg-00', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 43, 'fixture', '41', 'pin.removed', '2026-01-05 05:41:00+00', '{"pin":"p1"}', 'vY6g0Omne0mzccoD576uvC', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 44, 'fixture', '42', 'event.retracted', '2026-01-05 05:42:00+00', '{"source":"fixture","id":"25"}', 'd8maGrZzBfdynPmgssfjuI', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 45, 'fixture', '43', 'absence.reported', '2026-01-05 05:43:00+00', '{"absence":"a3","worker":"nobody","from":"2026-01-07T08:00:00Z","to":"2026-01-07T12:00:00Z"}', 'HvhOPQ9HU0QJmGTGvXRyO3', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 46, 'fixture', 'set-up', 'machine.set-up', '2026-01-05 05:50:00+00', '{"machine":"cell","operation":"weld"}', '1wfKyJxKQ-VIx7VLAJCxj0', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 47, 'fixture', 'assigned', 'shift.assigned', '2026-01-05 05:50:00+00', '{"worker":"w2","date":"2026-01-07","shifts":[]}', 'au3PMUnEFlR_nGln3IT-lD', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 48, 'import', 'E3GwIRuzNEHYUAnnklmnTb-1', 'order.placed', '2026-01-05 06:00:00+00', '{"material":"frame","quantity":5,"order":"o9","due":"2026-01-07T23:00:00.000Z"}', 'WH_rNiblZ8FIsutQC4tQiC', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 1, 'shiftloop', 'definition-1', 'plant.defined', '2026-01-05 06:00:00+00', '{"id":"fixture","timeZone":"Europe/Berlin","start":"2026-01-05T06:00:00+01:00","actuals":"assumed","shipping":"automatic","pieces":"whole","calendar":{"shifts":[{"id":"early","from":"06:00","to":"14:00","breaks":[{"from":"10:00","to":"10:30"}]},{"id":"late","from":"14:00","to":"22:00","days":["mon","tue","wed","thu","fri"]}],"closed":["2026-12-25"]},"crews":[{"id":"A","from":"2026-01-05","rotation":["early","early","late"]}],"skills":[{"id":"welding","threshold":0.6,"gainPerHour":0.05,"practiceGainPerHour":0,"decayPerShift":0.005,"trainingCost":2,"validDays":365,"signOff":false}],"workers":[{"name":"First welder","crew":"A","id":"w1","skills":{"welding":0.9}},{"shifts":["early"],"hoursPerShift":6,"id":"w2","skills":{"welding":0.5}}],"overtime":{"cost":5,"hoursPerShift":2,"hoursPerWeek":8},"machines":[{"id":"cell","mtbfHours":300,"mttrHours":4},{"id":"oven"}],"suppliers":[{"id":"mill"}],"materials":[{"id":"tube","stock":400,"backlog":0,"holdingCost":0,"backlogCost":10,"leadDays":7,"purchaseMultiple":50,"supplier":"mill","backlogCostAssumed":true},{"id":"frame","stock":0,"backlog":0,"holdingCost":0.5,"backlogCost":10,"minStock":2,"backlogCostAssumed":true},{"id":"coated","stock":0,"backlog":0,"holdingCost":0.5,"backlogCost":10,"price":9,"disposalCost":1,"backlogCostAssumed":true}],"operations":[{"id":"weld","skill":"welding","machines":["cell"],"rate":2,"unitCost":0,"inputs":{"tube":4},"outputs":{"frame":1},"operators":1,"family":"steel","setupHours":0.25},{"id":"coat","machines":[],"unitCost":0,"inputs":{"frame":1},"outputs":{"coated":1},"batches":[{"machine":"oven","hours":2,"min":0,"max":10,"startCost":0}]}],"risks":[{"id":"rush","chancePerShift":0.02,"material":"frame","quantity":20,"lateCost":10}],"control":{"horizon":3,"window":4,"gapPrice":25,"paybackDays":90,"roundToMinutes":15,"timeLimitSeconds":30}}', '1_2vMWhMUgX4ROOUXf2fLe', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 49, 'shiftloop', 'erasure-w2', 'worker.erased', '2026-01-05 06:00:00+00', '{"worker":"w2"}', '', 'key:585b1f0fc762', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 50, 'plain', 'dead-letter-1', 'stock.counted', '2026-01-05 06:00:00+00', '{"material":"tube","quantity":380}', 'EvQECnizrzqPlSGNQhvIie', 'key:585b1f0fc762, dead letter 1', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 51, 'shiftloop', '20260105T0500Z-r1', 'plan.issued', '2026-01-05 06:00:00+00', '{"id":"20260105T0500Z-r1","plant":"fixture","period":{"shift":"early","from":"2026-01-05T05:00:00.000Z","to":"2026-01-05T13:00:00.000Z"},"revision":1,"at":"2026-01-05T06:00:00.000Z","position":50,"from":"2026-01-05T06:00:00.000Z","policy":"resilient","status":"optimal","objective":27.526883,"bound":27.362946,"costs":{"backlog":0,"holding":8.066667,"production":0,"training":2.5,"skillGap":0,"exposure":1.959959,"overtime":0,"purchases":0,"sales":0,"disposal":0,"terminal":15.000257,"penalties":0},"solveMs":584,"actions":[{"id":"20260105T0500Z-r1-a1","type":"produce","worker":"w1","operation":"weld","machine":"cell","hours":3,"quantity":6,"orders":[{"order":"o1","quantity":6}],"from":"2026-01-05T06:00:00.000Z","to":"2026-01-05T09:00:00.000Z"},{"id":"20260105T0500Z-r1-a2","type":"produce","worker":"w1","operation":"weld","machine":"cell","hours":3.5,"quantity":7,"orders":[{"order":"o1","quantity":4.714286},{"order":"o2","quantity":2.285714}],"from":"2026-01-05T09:30:00.000Z","to":"2026-01-05T13:00:00.000Z"},{"id":"20260105T0500Z-r1-a3","type":"train","worker":"w2","skill":"welding","hours":1.25,"from":"2026-01-05T06:00:00.000Z","to":"2026-01-05T07:15:00.000Z","purpose":"wins the certificate, in view of the risk \"rush\""}],"changes":{"issued":["20260105T0500Z-r1-a1","20260105T0500Z-r1-a2","20260105T0500Z-r1-a3"],"withdrawn":[]},"notes":[],"orders":[{"id":"o1","material":"frame","quantity":14,"shipped":2,"priority":10,"due":"2026-01-05T13:00:00.000Z","expected":"2026-01-05T13:00:00.000Z","lateHours":0},{"id":"o2","material":"coated","quantity":9,"shipped":0,"priority":10,"due":"2026-01-06T13:00:00.000Z","expected":"2026-01-06T13:00:00.000Z","lateHours":0},{"id":"o9","material":"frame","quantity":5,"shipped":0,"priority":10,"due":"2026-01-07T23:00:00.000Z","expected":"2026-01-07T23:00:00.000Z","lateHours":0}],"shortfalls":[],"insurance":[{"kind":"training","worker":"w2","skill":"welding","hours":1.25,"against":"the risk \"rush\"","saves":16.944011},{"kind":"stock","material":"frame","quantity":2.133333,"against":"forecast error, and absence among the holders of \"welding\", and a breakdown of \"cell\", and its minStock","saves":16.591486},{"kind":"stock","material":"coated","quantity":2.077682,"against":"absence among the holders of \"welding\", and a breakdown of \"cell\"","saves":4.733294}],"overtime":[],"outlook":[{"shift":"late","from":"2026-01-05T13:00:00.000Z","to":"2026-01-05T21:00:00.000Z","work":[{"worker":"w3","skill":"welding","hours":6.539474}],"runs":[{"machine":"cell","operation":"weld","hours":5.539474}],"batches":[{"machine":"oven","operation":"coat","size":2.133333,"to":"2026-01-05T21:00:00.000Z","hold":false}],"jobs":[{"job":"j1","hours":1}],"purchases":[],"production":[{"operation":"weld","hours":5.539474,"quantity":11.078947}],"training":[]},{"shift":"early","from":"2026-01-06T05:00:00.000Z","to":"2026-01-06T13:00:00.000Z","work":[{"worker":"w1","skill":"welding","hours":4.707602}],"runs":[{"machine":"cell","operation":"weld","hours":4.707602}],"batches":[{"machine":"oven","operation":"coat","size":3.866667,"to":"2026-01-06T13:00:00.000Z","hold":false}],"jobs":[],"purchases":[],"production":[{"operation":"weld","hours":4.707602,"quantity":9.415205}],"training":[]}],"stock":[{"material":"tube","stock":[328,283.684211,246.023392],"backlog":[0,0,0],"shipped":[0,0,0]},{"material":"frame","stock":[2.133333,3.866667,2],"backlog":[0,0,0],"shipped":[12,6.473684,6.473684]},{"material":"coated","stock":[3,5.133333,0],"backlog":[0,0,0],"shipped":[0,0,9]}],"conflicts":[]}', '', 'controller', '2026-01-05 06:00:00+00');
INSERT INTO public.events VALUES ('fixture', 52, 'shiftloop', '20260105T1300Z-r1', 'plan.issued', '2026-01-05 13:00:00+00', '{"id":"20260105T1300Z-r1","plant":"fixture","period":{"shift":"late","from":"2026-01-05T13:00:00.000Z","to":"2026-01-05T21:00:00.000Z"},"revision":1,"at":"2026-01-05T13:00:00.000Z","position":51,"from":"2026-01-05T13:00:00.000Z","policy":"resilient","status":"optimal","objective":384.556867,"bound":383.775253,"costs":{"backlog":180.347634,"holding":4.262871,"production":0,"training":2.5,"skillGap":0,"exposure":55.762653,"overtime":6.25,"purchases":0,"sales":0,"disposal":0,"terminal":135.433709,"penalties":0},"solveMs":364.9,"actions":[{"id":"20260105T1300Z-r1-a1","type":"job","worker":"w3","job":"j1","machine":"cell","hours":1,"from":"2026-01-05T13:00:00.000Z","to":"2026-01-05T14:00:00.000Z"},{"id":"20260105T1300Z-r1-a2","type":"train","worker":"w2","skill":"welding","hours":1.25,"from":"2026-01-05T13:00:00.000Z","to":"2026-01-05T14:15:00.000Z","purpose":"wins the certificate, to work on \"weld\", \"j1\"","neededFrom":"2026-01-06T05:00:00.000Z"},{"id":"20260105T1300Z-r1-a3","type":"produce","worker":"w3","operation":"weld","machine":"cell","hours":7,"quantity":14,"orders":[{"order":"o1","quantity":10.714286},{"order":"o2","quantity":3.285714}],"from":"2026-01-05T14:00:00.000Z","to":"2026-01-05T21:00:00.000Z"}],"changes":{"issued":["20260105T1300Z-r1-a1","20260105T1300Z-r1-a2","20260105T1300Z-r1-a3"],"withdrawn":[]},"notes":[],"orders":[{"id":"o1","material":"frame","quantity":14,"shipped":4,"priority":10,"due":"2026-01-05T13:00:00.000Z","expected":"2026-01-05T21:00:00.000Z","lateHours":8,"because":"\"cell\" is fully booked, and everybody certified in \"welding\" is fully booked","remedy":"add a machine beside \"cell\"; and bring in somebody certified in \"welding\""},{"id":"o2","material":"coated","quantity":9,"shipped":0,"priority":10,"due":"2026-01-06T13:00:00.000Z","expected":"2026-01-07T21:00:00.000Z","lateHours":32,"because":"the input \"frame\" is used up as \"tube\" takes 7 days to arrive","remedy":"get more \"frame\", or have \"tube\" delivered sooner"},{"id":"o9","material":"frame","quantity":5,"shipped":0,"priority":10,"due":"2026-01-07T23:00:00.000Z","expected":"2026-01-07T23:00:00.000Z","lateHours":0}],"shortfalls":[{"material":"frame","shift":"late","from":"2026-01-05T13:00:00.000Z","to":"2026-01-05T21:00:00.000Z","quantity":5.713641,"periods":2,"limit":"machine","machines":["cell"],"reason":"\"cell\" is fully booked","remedy":"add a machine beside \"cell\"","limits":["machine"]},{"material":"coated","shift":"early","from":"2026-01-06T05:00:00.000Z","to":"2026-01-06T13:00:00.000Z","quantity":2.933333,"periods":2,"limit":"machine","machines":["oven"],"reason":"batches of \"coat\" do not end in time","remedy":"free a machine for \"coat\" earlier, or agree a later date","limits":["machine"]}],"insurance":[{"kind":"stock","material":"frame","quantity":3.066667,"against":"forecast error, and absence among the holders of \"welding\", and a breakdown of \"cell\", and its minStock","saves":29.102533},{"kind":"training","worker":"w2","skill":"welding","hours":1.25,"against":"the risk \"rush\"","saves":24.572959},{"kind":"stock","material":"coated","quantity":3,"against":"absence among the holders of \"welding\", and a breakdown of \"cell\"","saves":3.463801}],"overtime":[{"worker":"w2","hours":1.25}],"outlook":[{"shift":"early","from":"2026-01-06T05:00:00.000Z","to":"2026-01-06T13:00:00.000Z","work":[{"worker":"w1","skill":"welding","hours":7.5},{"worker":"w2","skill":"welding","hours":0.5}],"runs":[{"machine":"cell","operation":"weld","hours":8}],"batches":[{"machine":"oven","operation":"coat","size":3.066667,"to":"2026-01-06T13:00:00.000Z","hold":false}],"jobs":[],"purchases":[],"production":[{"operation":"weld","hours":8,"quantity":16}],"training":[]},{"shift":"late","from":"2026-01-06T13:00:00.000Z","to":"2026-01-06T21:00:00.000Z","work":[{"worker":"w3","skill":"welding","hours":8}],"runs":[{"machine":"cell","operation":"weld","hours":8}],"batches":[{"machine":"oven","operation":"coat","size":2.459076,"to":"2026-01-06T21:00:00.000Z","hold":false}],"jobs":[],"purchases":[],"production":[{"operation":"weld","hours":8,"quantity":16}],"training":[]}],"stock":[{"material":"tube","stock":[324,260,196],"backlog":[0,0,0],"shipped":[0,0,0]},{"material":"frame","stock":[0,0,0],"backlog":[5.713641,3.160616,0],"shipped":[13.066667,11.333333,11.940924]},{"material":"coated","stock":[3,0,0],"backlog":[0,2.933333,0.474258],"shipped":[0,6.066667,2.459075]}],"conflicts":[]}', '', 'controller', '2026-01-05 13:00:00+00');
INSERT INTO public.events VALUES ('fixture', 53, 'shiftloop', '20260106T0500Z-r1', 'plan.issued', '2026-01-06 07:00:00+00', '{"id":"20260106T0500Z-r1","plant":"fixture","period":{"shift":"early","from":"2026-01-06T05:00:00.000Z","to":"2026-01-06T13:00:00.000Z"},"revision":1,"at":"2026-01-06T07:00:00.000Z","position":52,"from":"2026-01-06T07:00:00.000Z","policy":"resilient","status":"feasible","objective":71.868981,"bound":65.401445,"costs":{"backlog":22,"holding":5.190714,"production":0,"training":0.5,"skillGap":0,"exposure":28.678089,"overtime":0,"purchases":0,"sales":0,"disposal":0,"terminal":15.500178,"penalties":0},"solveMs":158.3,"actions":[{"id":"20260106T0500Z-r1-a1","type":"start-batch","operation":"coat","machine":"oven","size":4,"from":"2026-01-06T07:00:00.000Z","to":"2026-01-06T13:00:00.000Z"},{"id":"20260106T0500Z-r1-a2","type":"produce","worker":"w1","operation":"weld","machine":"cell","hours":2,"quantity":4,"orders":[{"order":"o2","quantity":2.222222}],"from":"2026-01-06T07:00:00.000Z","to":"2026-01-06T09:00:00.000Z"},{"id":"20260106T0500Z-r1-a3","type":"produce","worker":"w1","operation":"weld","machine":"cell","hours":3.5,"quantity":7,"from":"2026-01-06T09:30:00.000Z","to":"2026-01-06T13:00:00.000Z"},{"id":"20260106T0500Z-r1-a4","type":"train","worker":"w2","skill":"welding","hours":0.25,"from":"2026-01-06T07:00:00.000Z","to":"2026-01-06T07:15:00.000Z","purpose":"keeps the certificate, in view of the risk \"rush\""}],"changes":{"issued":["20260106T0500Z-r1-a1","20260106T0500Z-r1-a2","20260106T0500Z-r1-a3","20260106T0500Z-r1-a4"],"withdrawn":[]},"notes":["the timetable costs more than the bound, which takes hours to be divisible and to fit together"],"orders":[{"id":"o2","material":"coated","quantity":9,"shipped":0,"priority":10,"due":"2026-01-06T13:00:00.000Z","expected":"2026-01-07T13:00:00.000Z","lateHours":24,"because":"\"oven\" is fully booked","remedy":"add a machine beside \"oven\""},{"id":"o9","material":"frame","quantity":5,"shipped":0,"priority":10,"due":"2026-01-07T23:00:00.000Z","expected":"2026-01-07T23:00:00.000Z","lateHours":0}],"shortfalls":[{"material":"coated","shift":"early","from":"2026-01-06T05:00:00.000Z","to":"2026-01-06T13:00:00.000Z","quantity":2,"periods":1,"limit":"machine","machines":["oven"],"reason":"batches of \"coat\" do not end in time","remedy":"free a machine for \"coat\" earlier, or agree a later date","limits":["machine"]}],"insurance":[{"kind":"stock","material":"frame","quantity":2.546905,"against":"forecast error, and a breakdown of \"cell\", and its minStock","saves":32.069842},{"kind":"training","worker":"w2","skill":"welding","hours":0.25,"against":"the risk \"rush\"","saves":3.384186}],"overtime":[],"outlook":[{"shift":"late","from":"2026-01-06T13:00:00.000Z","to":"2026-01-06T21:00:00.000Z","work":[{"worker":"w3","skill":"welding","hours":8}],"runs":[{"machine":"cell","operation":"weld","hours":8}],"batches":[{"machine":"oven","operation":"coat","size":2,"to":"2026-01-06T21:00:00.000Z","hold":false}],"jobs":[],"purchases":[],"production":[{"operation":"weld","hours":8,"quantity":16}],"training":[]},{"shift":"early","from":"2026-01-07T05:00:00.000Z","to":"2026-01-07T13:00:00.000Z","work":[],"runs":[],"batches":[],"jobs":[],"purchases":[],"production":[],"training":[]}],"stock":[{"material":"tube","stock":[280,216,216],"backlog":[0,0,0],"shipped":[0,0,0]},{"material":"frame","stock":[2.546905,7.59381,0.240714],"backlog":[0,0,0],"shipped":[7.353095,7.353095,7.353095]},{"material":"coated","stock":[0,0,0],"backlog":[2,0,0],"shipped":[7,2,0]}],"conflicts":[]}', '', 'controller', '2026-01-06 07:00:00+00');
INSERT INTO public.planning_claims VALUES ('fixture', NULL, NULL);
INSERT INTO public.plants VALUES ('fixture', 53, 1, '2026-01-06 13:00:00+00', 0, 0, false);
INSERT INTO public.shiftloop_migrations VALUES ('CreateLog1797724800000');
INSERT INTO public.shiftloop_migrations VALUES ('CreateReportingViews1797811200000');
INSERT INTO public.shiftloop_migrations VALUES ('AddKeysAndOperation1797897600000');
INSERT INTO public.shiftloop_migrations VALUES ('AddOrderViews1797984000000');
INSERT INTO public.shiftloop_migrations VALUES ('ReadTimesLikeTheFold1798156800000');
INSERT INTO public.shiftloop_migrations VALUES ('AddMqttSessions1798243200000');
INSERT INTO public.shiftloop_migrations VALUES ('LeasePlanningClaims1798329600000');
SELECT pg_catalog.setval('public.dead_letters_id_seq', 2, true);
SELECT pg_catalog.setval('public.outbox_id_seq', 1, false);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.dead_letters
    ADD CONSTRAINT dead_letters_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (plant, "position");
ALTER TABLE ONLY public.mqtt_sessions
    ADD CONSTRAINT mqtt_sessions_pkey PRIMARY KEY (client_id);
ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.planning_claims
    ADD CONSTRAINT planning_claims_pkey PRIMARY KEY (plant);
ALTER TABLE ONLY public.plants
    ADD CONSTRAINT plants_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.shiftloop_migrations
    ADD CONSTRAINT shiftloop_migrations_pkey PRIMARY KEY (name);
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
