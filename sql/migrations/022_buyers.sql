-- +goose Up
-- A contract's addenda. The paper never changes; the amendment has its state.
CREATE TABLE addenda (
    id        INTEGER PRIMARY KEY,
    contract  TEXT NOT NULL REFERENCES contracts,
    state     TEXT NOT NULL,
    amendment TEXT NOT NULL, -- JSON: what billing reads
    paper     TEXT NOT NULL  -- JSON
);
CREATE INDEX addenda_by_contract ON addenda (contract);
CREATE INDEX addenda_by_state ON addenda (state, id);

ALTER TABLE points ADD COLUMN address TEXT NOT NULL DEFAULT '';
-- The readings and zones behind a month's totals, as JSON.
ALTER TABLE readings ADD COLUMN registers TEXT NOT NULL DEFAULT '';

CREATE INDEX documents_expected ON documents (month, contract) WHERE particulars LIKE '%"expected"%';

-- A month may have any number of one-off charges.
DROP INDEX documents_once;
CREATE UNIQUE INDEX documents_once ON documents (contract, month, kind, part, COALESCE(replaces, ''),
    (CASE kind WHEN 'sanctions' THEN company WHEN 'service' THEN number ELSE '' END));
