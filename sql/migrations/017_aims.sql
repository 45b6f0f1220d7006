-- +goose Up
ALTER TABLE allocations ADD COLUMN aims TEXT NOT NULL DEFAULT ''; -- JSON, where more is meant than the invoices say
ALTER TABLE contracts ADD COLUMN payers TEXT NOT NULL DEFAULT ''; -- JSON
ALTER TABLE contracts ADD COLUMN former_vat TEXT NOT NULL DEFAULT ''; -- JSON
ALTER TABLE entries ADD COLUMN old_number TEXT NOT NULL DEFAULT '';
ALTER TABLE entries ADD COLUMN prepays TEXT NOT NULL DEFAULT '';
ALTER TABLE entries ADD COLUMN confirmed BOOLEAN NOT NULL DEFAULT FALSE;
CREATE INDEX entries_opening ON entries (contract) WHERE kind IN ('opening-debt', 'opening-credit');
CREATE INDEX entries_prepaying ON entries (prepays) WHERE prepays <> '';
DROP INDEX tax_documents_by_contract;
CREATE INDEX tax_documents_by_contract ON tax_documents (contract, day);

-- The contracts with exported tax documents that today's rules have not drafted yet, and the day that the earlier rules had reached.
CREATE TABLE tax_upgrades (
    contract TEXT PRIMARY KEY REFERENCES contracts,
    through  TEXT NOT NULL,
    complete BOOLEAN NOT NULL -- they had seen all its facts
);
INSERT INTO tax_upgrades SELECT DISTINCT contract, COALESCE((SELECT value FROM marks WHERE name = 'vat drafted through'), ''), contract IN (SELECT contract FROM tax_drafted)
    FROM tax_documents WHERE exported <> '';

-- Where the drafting of a contract stood at the end of a day. A fact of that day or an earlier one removes it.
CREATE TABLE tax_checkpoints (
    contract TEXT PRIMARY KEY REFERENCES contracts,
    through  TEXT NOT NULL,
    rules    TEXT NOT NULL,
    body     TEXT NOT NULL -- JSON
);
