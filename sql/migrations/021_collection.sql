-- +goose Up
-- The debts that a write-off or a suit marks, as JSON, and the case that an entry belongs to.
ALTER TABLE entries ADD COLUMN debts TEXT NOT NULL DEFAULT '';
ALTER TABLE entries ADD COLUMN court_case TEXT NOT NULL DEFAULT '';
CREATE INDEX entries_in_court ON entries (id) WHERE court_case <> '';

-- What was done to collect a debt. A step is never changed, only undone.
CREATE TABLE collection_steps (
    id       INTEGER PRIMARY KEY,
    contract TEXT NOT NULL REFERENCES contracts,
    kind     TEXT NOT NULL,
    day      TEXT NOT NULL,
    follows  INTEGER NOT NULL, -- an earlier step, or 0
    reason   TEXT NOT NULL,
    details  TEXT NOT NULL, -- JSON
    undone   TEXT NOT NULL
);
CREATE INDEX collection_steps_by_contract ON collection_steps (contract);
CREATE INDEX collection_steps_by_kind ON collection_steps (kind, contract);
