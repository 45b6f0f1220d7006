-- +goose Up
ALTER TABLE holds ADD COLUMN changed TEXT NOT NULL DEFAULT ''; -- when its inputs last changed; '' once a run has seen them
ALTER TABLE holds ADD COLUMN on_all_meters BOOLEAN NOT NULL DEFAULT FALSE; -- its price uses the supplier's volume
ALTER TABLE holds ADD COLUMN draft TEXT NOT NULL DEFAULT ''; -- JSON: what an approval would issue
CREATE INDEX holds_changed ON holds (job, changed) WHERE changed <> '';

-- Documents whose inputs changed before they went out; see doubts.go.
CREATE TABLE doubts (
    number   TEXT PRIMARY KEY REFERENCES documents,
    contract TEXT NOT NULL,
    checked  BOOLEAN NOT NULL,
    finding  TEXT NOT NULL, -- how it would differ now
    passed   TEXT NOT NULL, -- the finding despite which a person let it go
    undone   BOOLEAN NOT NULL -- it was made from an import that is withdrawn
);
CREATE INDEX doubts_by_contract ON doubts (contract);

INSERT INTO doubts (number, contract, checked, finding, passed, undone)
SELECT DISTINCT ref, contract, FALSE, '', '', FALSE FROM notices WHERE state = 'queued' AND kind = 'document';

-- Cancelled documents whose place no other takes.
CREATE TABLE unreplaced (
    number TEXT PRIMARY KEY REFERENCES cancellations
);

-- Frozen tax documents whose export has not finished.
CREATE TABLE unwritten_tax_documents (
    number INTEGER PRIMARY KEY
);

-- Up to format 14, a letter to a contract's former company had a link to the present one's page.
UPDATE links SET revoked = TRUE WHERE contract IN (SELECT id FROM contracts WHERE former <> '');
