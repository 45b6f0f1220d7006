-- +goose Up
-- A file is its shared opening, which nearly all PDFs have in common, and then its own bytes.
CREATE TABLE file_openings (
    digest TEXT PRIMARY KEY,
    body   BYTEA NOT NULL
);

CREATE TABLE files (
    number  TEXT NOT NULL REFERENCES documents,
    place   INTEGER NOT NULL,
    name    TEXT NOT NULL,
    opening TEXT NOT NULL, -- a digest in file_openings, or ''
    body    BYTEA NOT NULL,
    PRIMARY KEY (number, place)
);

CREATE TABLE notices (
    id       INTEGER PRIMARY KEY,
    cause    TEXT NOT NULL, -- what must be told once
    channel  TEXT NOT NULL,
    kind     TEXT NOT NULL,
    contract TEXT NOT NULL, -- '' for the operator
    shard    INTEGER NOT NULL,
    day      TEXT NOT NULL,
    queued   TEXT NOT NULL,
    ref      TEXT NOT NULL, -- the document or the debt
    details  TEXT NOT NULL, -- JSON
    state    TEXT NOT NULL,
    message  TEXT NOT NULL, -- the ID of the message that carries it, fixed before the first attempt
    attempts INTEGER NOT NULL,
    tried    TEXT NOT NULL, -- the day of the last attempt
    retry    TEXT NOT NULL,
    problem  TEXT NOT NULL,
    UNIQUE (cause, channel)
);
CREATE INDEX notices_queued ON notices (contract, shard) WHERE state = 'queued';
CREATE INDEX notices_in_trouble ON notices (id) WHERE problem <> '';
CREATE INDEX notices_by_ref ON notices (ref);

CREATE TABLE deliveries (
    id         INTEGER PRIMARY KEY,
    moment     TEXT NOT NULL,
    message    TEXT NOT NULL,
    channel    TEXT NOT NULL,
    kind       TEXT NOT NULL,
    contract   TEXT NOT NULL,
    recipients TEXT NOT NULL,
    subject    TEXT NOT NULL,
    files      TEXT NOT NULL, -- JSON: names and SHA-256
    outcome    TEXT NOT NULL,
    detail     TEXT NOT NULL
);
CREATE INDEX deliveries_by_moment ON deliveries (channel, moment);

CREATE TABLE act_events (
    id     INTEGER PRIMARY KEY,
    number TEXT NOT NULL REFERENCES documents,
    state  TEXT NOT NULL,
    day    TEXT NOT NULL,
    reason TEXT NOT NULL
);
CREATE INDEX act_events_by_number ON act_events (number);

CREATE TABLE links (
    digest   TEXT PRIMARY KEY, -- of the token, which is not kept
    contract TEXT NOT NULL REFERENCES contracts,
    expires  TEXT NOT NULL,
    revoked  BOOLEAN NOT NULL
);
CREATE INDEX links_by_contract ON links (contract);

-- Where a recurring piece of work left off.
CREATE TABLE marks (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
);

CREATE TABLE runs (
    id       INTEGER PRIMARY KEY,
    job      TEXT NOT NULL,
    reason   TEXT NOT NULL, -- what triggered it
    day      TEXT NOT NULL,
    started  TEXT NOT NULL,
    finished TEXT NOT NULL,
    outcome  TEXT NOT NULL,
    issued   INTEGER NOT NULL,
    held     INTEGER NOT NULL,
    summary  TEXT NOT NULL
);
CREATE INDEX runs_by_job ON runs (job, id);

CREATE TABLE sources (
    name     TEXT PRIMARY KEY,
    tried    TEXT NOT NULL,
    answered TEXT NOT NULL,
    problem  TEXT NOT NULL
);

CREATE TABLE responses (
    id      INTEGER PRIMARY KEY,
    request TEXT NOT NULL,
    moment  TEXT NOT NULL,
    sha256  TEXT NOT NULL,
    body    BYTEA NOT NULL -- gzip
);
CREATE INDEX responses_by_request ON responses (request, id);

-- Days on which the Market Operator's two publications disagree.
CREATE TABLE disputed_days (
    series TEXT NOT NULL,
    day    TEXT NOT NULL,
    reason TEXT NOT NULL,
    PRIMARY KEY (series, day)
);
