-- +goose Up
ALTER TABLE documents ADD COLUMN particulars TEXT NOT NULL DEFAULT ''; -- JSON
ALTER TABLE contracts ADD COLUMN clauses TEXT NOT NULL DEFAULT ''; -- JSON
ALTER TABLE points ADD COLUMN export_code TEXT NOT NULL DEFAULT '';
ALTER TABLE filings ADD COLUMN site TEXT NOT NULL DEFAULT ''; -- JSON; '' for the whole contract
ALTER TABLE payments ADD COLUMN clock INTEGER NOT NULL DEFAULT 0; -- seconds since midnight; 0 where unknown

-- When a document whose term runs from receipt was received, and the due date that follows.
CREATE TABLE receipts (
    number   TEXT PRIMARY KEY REFERENCES documents,
    contract TEXT NOT NULL REFERENCES contracts,
    day      TEXT NOT NULL,
    due      TEXT NOT NULL
);
CREATE INDEX receipts_by_contract ON receipts (contract);
