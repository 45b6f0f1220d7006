-- Both databases run this text. Dates are YYYY-MM-DD, months YYYY-MM and moments UTC in RFC 3339,
-- with '' for none. Money is in kopecks and energy in watt-hours. Hours are packed; see hours.go.
--
-- No index of a large table starts with the month. Statistics never know the newest month, so a
-- planner would take such an index for a short cut, and read the whole month for every batch.

-- +goose Up
CREATE TABLE contracts (
    id        TEXT PRIMARY KEY,
    consumer  TEXT NOT NULL, -- JSON
    first_day TEXT NOT NULL,
    last_day  TEXT NOT NULL,
    prolong   TEXT NOT NULL,
    terms     TEXT NOT NULL, -- JSON
    limits    TEXT NOT NULL  -- JSON
);

CREATE TABLE points (
    eic           TEXT NOT NULL,
    contract      TEXT NOT NULL REFERENCES contracts,
    first_day     TEXT NOT NULL,
    last_day      TEXT NOT NULL,
    name          TEXT NOT NULL,
    metering      TEXT NOT NULL CHECK (metering IN ('A', 'B')),
    dso           TEXT NOT NULL,
    voltage_class TEXT NOT NULL,
    sender        TEXT NOT NULL,
    code          TEXT NOT NULL,
    multiplier    TEXT NOT NULL,
    PRIMARY KEY (eic, contract, first_day)
);
CREATE INDEX points_by_contract ON points (contract);

CREATE TABLE readings (
    month   TEXT NOT NULL,
    eic     TEXT NOT NULL,
    version INTEGER NOT NULL,
    totals  TEXT NOT NULL, -- JSON
    hours   BYTEA NOT NULL,
    PRIMARY KEY (eic, month, version)
);

CREATE TABLE faults (
    month  TEXT NOT NULL,
    eic    TEXT NOT NULL,
    reason TEXT NOT NULL,
    PRIMARY KEY (month, eic)
);

CREATE TABLE filings (
    contract    TEXT NOT NULL REFERENCES contracts,
    month       TEXT NOT NULL,
    version     INTEGER NOT NULL,
    received_at TEXT NOT NULL,
    on_time     BOOLEAN NOT NULL,
    open_from   INTEGER NOT NULL,
    even        BOOLEAN NOT NULL,
    hours       BYTEA NOT NULL,
    PRIMARY KEY (contract, month, version)
);

CREATE TABLE market (
    month   TEXT NOT NULL,
    name    TEXT NOT NULL,
    version INTEGER NOT NULL,
    hours   BYTEA NOT NULL,
    PRIMARY KEY (month, name, version)
);

CREATE TABLE rates (
    id        INTEGER PRIMARY KEY,
    name      TEXT NOT NULL,
    contract  TEXT NOT NULL,
    first_day TEXT NOT NULL,
    last_day  TEXT NOT NULL,
    value     TEXT NOT NULL,
    origin    TEXT NOT NULL
);

CREATE TABLE supplier_volumes (
    month  TEXT PRIMARY KEY,
    volume BIGINT NOT NULL
);

-- Texts that many documents share: offers, the supplier's details and dictionaries.
CREATE TABLE kept_texts (
    digest TEXT PRIMARY KEY,
    body   TEXT NOT NULL
);

CREATE TABLE cancellations (
    number TEXT PRIMARY KEY,
    day    TEXT NOT NULL,
    reason TEXT NOT NULL
);

CREATE TABLE documents (
    number    TEXT PRIMARY KEY,
    year      INTEGER NOT NULL,
    serial    INTEGER NOT NULL CHECK (serial > 0),
    kind      TEXT NOT NULL,
    account   TEXT NOT NULL,
    contract  TEXT NOT NULL REFERENCES contracts,
    month     TEXT NOT NULL,
    part      INTEGER NOT NULL CHECK (part = 1 OR kind IN ('planned', 'correction')),
    replaces  TEXT REFERENCES cancellations,
    first_day TEXT NOT NULL,
    last_day  TEXT NOT NULL,
    issued    TEXT NOT NULL,
    due       TEXT NOT NULL,
    volume    BIGINT NOT NULL,
    net       BIGINT NOT NULL,
    vat       BIGINT NOT NULL,
    total     BIGINT NOT NULL,
    charge    BIGINT NOT NULL,
    sanctions TEXT NOT NULL, -- JSON: the charge by kind of sanction, on the general account
    supplier  TEXT NOT NULL, -- a digest in kept_texts, as are the next two; '' for no text
    offer     TEXT NOT NULL,
    dictionary TEXT NOT NULL,
    body      BYTEA NOT NULL, -- what it prints and what made it; see bodies.go
    UNIQUE (year, serial)
);
-- A contract, month, kind and part get a second document only in place of a cancelled one.
CREATE UNIQUE INDEX documents_once ON documents (contract, month, kind, part, COALESCE(replaces, ''));
CREATE INDEX documents_by_month ON documents (kind, month, contract);

-- Settled months whose inputs have changed since they were last compared.
CREATE TABLE reviews (
    month    TEXT NOT NULL,
    contract TEXT NOT NULL,
    PRIMARY KEY (contract, month)
);

CREATE TABLE holds (
    job      TEXT NOT NULL,
    month    TEXT NOT NULL,
    contract TEXT NOT NULL,
    cause    TEXT NOT NULL,
    reason   TEXT NOT NULL,
    figure   TEXT NOT NULL,
    since    TEXT NOT NULL,
    PRIMARY KEY (contract, month, job)
);

CREATE TABLE approvals (
    month    TEXT NOT NULL,
    contract TEXT NOT NULL,
    figure   TEXT NOT NULL,
    PRIMARY KEY (contract, month, figure)
);

CREATE TABLE audit (
    id       INTEGER PRIMARY KEY,
    moment   TEXT NOT NULL,
    actor    TEXT NOT NULL,
    action   TEXT NOT NULL,
    contract TEXT NOT NULL,
    detail   TEXT NOT NULL,
    reason   TEXT NOT NULL
);
