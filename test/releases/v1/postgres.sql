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

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.daily (
    dataset text NOT NULL COLLATE pg_catalog."C",
    agent text NOT NULL COLLATE pg_catalog."C",
    day text NOT NULL COLLATE pg_catalog."C",
    choice text NOT NULL COLLATE pg_catalog."C",
    policy text NOT NULL COLLATE pg_catalog."C",
    split text NOT NULL COLLATE pg_catalog."C",
    traits text NOT NULL COLLATE pg_catalog."C",
    metric text NOT NULL COLLATE pg_catalog."C",
    visitors bigint NOT NULL,
    count bigint NOT NULL,
    "countSquares" bigint NOT NULL,
    value double precision NOT NULL,
    "valueSquares" double precision NOT NULL
);

CREATE TABLE public.errors (
    dataset text NOT NULL COLLATE pg_catalog."C",
    agent text NOT NULL COLLATE pg_catalog."C",
    day text NOT NULL COLLATE pg_catalog."C",
    choice text NOT NULL COLLATE pg_catalog."C",
    message text NOT NULL COLLATE pg_catalog."C",
    count bigint NOT NULL
);

CREATE TABLE public.events (
    vid text NOT NULL COLLATE pg_catalog."C",
    dataset text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    ts bigint NOT NULL,
    detail text NOT NULL
);

CREATE TABLE public.fetches (
    source text NOT NULL COLLATE pg_catalog."C",
    at bigint NOT NULL,
    origin text NOT NULL,
    ok integer NOT NULL,
    message text NOT NULL
);

CREATE TABLE public.migrations (
    version integer NOT NULL
);

CREATE TABLE public.notes (
    key text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL,
    expires bigint NOT NULL
);

CREATE TABLE public.splits (
    agent text NOT NULL COLLATE pg_catalog."C",
    since bigint NOT NULL,
    split text NOT NULL
);

CREATE TABLE public.usage (
    day text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    count bigint NOT NULL
);

INSERT INTO public.daily VALUES
	('crm', 'a-headline', '2026-03-01', 'A', 'r', 'A:5000,B:5000', '', '@visitors', 400, 400, 400, 400, 400),
	('crm', 'a-headline', '2026-03-01', 'A', 'r', 'A:5000,B:5000', '', 'g-click', 12, 12, 12, 12, 12),
	('crm', 'a-headline', '2026-03-01', 'B', 'r', 'A:5000,B:5000', '', '@visitors', 410, 410, 410, 410, 410),
	('crm', 'a-headline', '2026-03-01', 'B', 'r', 'A:5000,B:5000', '', 'g-click', 19, 19, 19, 19, 19),
	('production', 'a-headline', '2026-01-10', 'A', 'r', 'A:5000,B:5000', '', '@visitors', 120, 120, 120, 120, 120),
	('production', 'a-headline', '2026-01-10', 'A', 'r', 'A:5000,B:5000', '', 'g-buy', 30, 30, 30, 385, 5065),
	('production', 'a-headline', '2026-01-10', 'A', 'r', 'A:5000,B:5000', '', 'g-click', 30, 30, 30, 30, 30),
	('production', 'a-headline', '2026-01-10', 'B', 'r', 'A:5000,B:5000', '', '@visitors', 120, 120, 120, 120, 120),
	('production', 'a-headline', '2026-01-10', 'B', 'r', 'A:5000,B:5000', '', 'g-buy', 40, 40, 40, 517, 6845),
	('production', 'a-headline', '2026-01-10', 'B', 'r', 'A:5000,B:5000', '', 'g-click', 40, 40, 40, 40, 40),
	('production', 'a-headline', '2026-03-01', 'A', 'r', 'A:5000,B:5000', 'status:new', '@visitors', 1, 1, 1, 1, 1),
	('production', 'a-headline', '2026-03-01', 'A', 'r', 'A:5000,B:5000', 'status:new', 'g-buy', 1, 2, 4, 42.25, 1785.0625),
	('production', 'a-headline', '2026-03-01', 'B', 'r', 'A:5000,B:5000', 'status:vip', '@visitors', 1, 1, 1, 1, 1),
	('production', 'a-headline', '2026-03-02', 'A', 'r', 'A:5000,B:5000', '', '@mixed', 1, 1, 1, 1, 1),
	('production', 'a-headline', '2026-03-02', 'A', 'r', 'A:5000,B:5000', '', '@visitors', 1, 1, 1, 1, 1),
	('production', 'a-headline', '2026-03-02', 'B', 'r', '', '', '@errors', 1, 1, 1, 1, 1),
	('production', 'a-headline', '2026-03-02', 'B', 'r', 'A:5000,B:5000', '', '@visitors', 1, 1, 1, 1, 1),
	('production', 'a-headline', '2026-03-02', 'B', 'r', 'A:5000,B:5000', 'status:vip', '@visitors', 1, 1, 1, 1, 1),
	('production', 'a-headline', '2026-03-02', 'B', 'r', 'A:5000,B:5000', 'status:vip', 'g-buy', 1, 1, 1, 99.5, 9900.25),
	('production', 'a-learn', '2026-01-10', 'A', 'r', 'A:5000,B:5000', '', '@visitors', 120, 120, 120, 120, 120),
	('production', 'a-learn', '2026-01-10', 'A', 'r', 'A:5000,B:5000', '', 'g-buy', 30, 30, 30, 385, 5065),
	('production', 'a-learn', '2026-01-10', 'A', 'r', 'A:5000,B:5000', '', 'g-click', 30, 30, 30, 30, 30),
	('production', 'a-learn', '2026-01-10', 'B', 'r', 'A:5000,B:5000', '', '@visitors', 120, 120, 120, 120, 120),
	('production', 'a-learn', '2026-01-10', 'B', 'r', 'A:5000,B:5000', '', 'g-buy', 40, 40, 40, 517, 6845),
	('production', 'a-learn', '2026-01-10', 'B', 'r', 'A:5000,B:5000', '', 'g-click', 40, 40, 40, 40, 40),
	('production', 'a-learn', '2026-03-03', 'B', 'a', '', '', '@visitors', 1, 1, 1, 1, 1),
	('production', 'a-price', '2026-03-03', 'C', 'f', '', '', '@visitors', 1, 1, 1, 1, 1),
	('production', 'a-price', '2026-03-03', 'C', 'r', '*', 'segment:big,spend:high', '@visitors', 1, 1, 1, 1, 1),
	('production', 'a-price', '2026-03-03', 'C', 'r', '*', 'segment:big,spend:high', 'g-buy', 1, 1, 1, 7, 49),
	('qa', 'a-headline', '2026-03-03', 'B', 'r', 'A:5000,B:5000', '', '@visitors', 1, 1, 1, 1, 1),
	('qa', 'a-headline', '2026-03-03', 'B', 'r', 'A:5000,B:5000', '', 'g-buy', 1, 1, 1, 1, 1);

INSERT INTO public.errors VALUES
	('production', 'a-headline', '2026-03-02', 'B', 'TypeError: simulé ✓', 1);

INSERT INTO public.events VALUES
	('sim-at-limit', 'production', 'e0', 1772362740000, '["selection","2026-03-01","a-headline","A","r","status:new","A:5000,B:5000"]'),
	('sim-at-limit', 'production', 'e1', 1772362740001, '["goal","2026-03-01","g-buy",12.25,2,["a-headline"],true]'),
	('sim-at-limit', 'production', 'e2', 1772362740002, '["goal","2026-03-01","g-buy",30,2,["a-headline"],true]'),
	('sim-fixed', 'production', 'e0', 1772535540000, '["selection","2026-03-03","a-price","C","f","",""]'),
	('sim-goal-first', 'production', 'e0', 1772535540000, '["goal","2026-03-03","g-buy",5,2,["a-headline"],true]'),
	('sim-learned', 'production', 'e0', 1772535540000, '["selection","2026-03-03","a-learn","B","a","",""]'),
	('sim-mixed', 'production', 'e0', 1772449140000, '["selection","2026-03-02","a-headline","A","r","","A:5000,B:5000"]'),
	('sim-mixed', 'production', 'e1', 1772449140001, '["selection","2026-03-02","a-headline","B","r","","A:5000,B:5000"]'),
	('sim-once', 'production', 'e0', 1772449140000, '["selection","2026-03-02","a-headline","B","r","status:vip","A:5000,B:5000"]'),
	('sim-once', 'production', 'e1', 1772449140001, '["goal","2026-03-02","g-buy",99.5,2,["a-headline"],true]'),
	('sim-rest', 'production', '11eb9005-7da1-4eac-ae81-a85cdef86a50', 1772535604014, '["selection","2026-03-03","a-price","C","r","segment:big,spend:high","*"]'),
	('sim-rest', 'production', '97c8cf3f-a8ac-4a24-aec1-76042e38ea76', 1772535604015, '["goal","2026-03-03","g-buy",7,2,["a-price"],true]'),
	('sim-rest', 'production', 'fad0c862-a24f-414a-b5da-fb453b1dd537', 1772535604015, '["goal","2026-03-03","g-buy",7,2,["a-actions","a-headline","a-learn","a-redirect","a-team","x-page-size"],false]'),
	('sim-tester', 'qa', 'e0', 1772535540000, '["selection","2026-03-03","a-headline","B","r","","A:5000,B:5000"]'),
	('sim-tester', 'qa', 'e1', 1772535540001, '["goal","2026-03-03","g-buy",1,2,["a-headline"],true]'),
	('sim-undecided', 'production', 'e0', 1772362740000, '["selection","2026-03-01","a-headline","B","r","status:vip","A:5000,B:5000"]'),
	('sim-unlucky', 'production', 'e0', 1772449140000, '["selection","2026-03-02","a-headline","B","r","","A:5000,B:5000"]'),
	('sim-unlucky', 'production', 'e1', 1772449140001, '["error","2026-03-02","a-headline","B","TypeError: simulé ✓"]');

INSERT INTO public.fetches VALUES
	('crm', 1772535618006, 'crm.csv', 1, 'Imported 2 rows over 1 day for a-headline, and skipped 1.'),
	('first-party', 1772535618030, 'upload', 0, 'upload:1:1: error: There is no header row with Date, Agent, Variation and Sels.
1 mistake found.');

INSERT INTO public.migrations VALUES
	(1);

INSERT INTO public.notes VALUES
	('job expire 20515', '', 1772668800000),
	('job learn 492371', '', 1772542800000),
	('learned', '{"at":1772535618062,"learned":{"a-learn":{"":{"A":11,"B":89}}}}', 9007199254740991),
	('session f92b3d9702c64a8a06ad040a3d200df4f514c09212f72b6e575e3ac9c2cd4a94', 'read', 1772578823564);

INSERT INTO public.splits VALUES
	('a-actions', 1768042801090, 'A:0,B:10000'),
	('a-deleted', 1772535611210, 'A:10000'),
	('a-draft', 1768042801090, 'A:5000,B:5000'),
	('a-headline', 1768042801090, 'A:5000,B:5000'),
	('a-learn', 1768042801090, 'A:5000,B:5000'),
	('a-notes', 1772535608136, 'A:10000'),
	('a-paused', 1768042801090, 'A:5000,B:5000'),
	('a-price', 1768042801090, 'A:5000,B:2500,C:2500'),
	('a-redirect', 1768042801090, 'A:0,B:10000'),
	('a-team', 1768042801090, 'A:5000,B:5000'),
	('x-page-size', 1768042801090, 'twelve:3334,twenty:6666');

INSERT INTO public.usage VALUES
	('2026-01-10', 'decisions', 480),
	('2026-01-10', 'goals', 140),
	('2026-01-10', 'webactions', 1),
	('2026-03-03', 'decisions', 10),
	('2026-03-03', 'goals', 6),
	('2026-03-03', 'other', 14),
	('2026-03-03', 'webactions', 1);

ALTER TABLE ONLY public.daily
    ADD CONSTRAINT daily_pkey PRIMARY KEY (dataset, agent, day, choice, policy, split, traits, metric);

ALTER TABLE ONLY public.errors
    ADD CONSTRAINT errors_pkey PRIMARY KEY (dataset, agent, day, choice, message);

ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (vid, dataset, id);

ALTER TABLE ONLY public.fetches
    ADD CONSTRAINT fetches_pkey PRIMARY KEY (source, at);

ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (version);

ALTER TABLE ONLY public.notes
    ADD CONSTRAINT notes_pkey PRIMARY KEY (key);

ALTER TABLE ONLY public.splits
    ADD CONSTRAINT splits_pkey PRIMARY KEY (agent, since);

ALTER TABLE ONLY public.usage
    ADD CONSTRAINT usage_pkey PRIMARY KEY (day, kind);

