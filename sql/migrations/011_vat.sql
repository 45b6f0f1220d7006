-- +goose Up
-- A draft is replaced as the facts change. Once exported it is frozen.
CREATE TABLE tax_documents (
    number   INTEGER PRIMARY KEY,
    contract TEXT NOT NULL REFERENCES contracts,
    day      TEXT NOT NULL,
    exported TEXT NOT NULL, -- '' for a draft
    deadline TEXT NOT NULL,
    revises  BOOLEAN NOT NULL,
    body     TEXT NOT NULL -- JSON
);
CREATE INDEX tax_documents_by_contract ON tax_documents (contract);
CREATE INDEX tax_documents_by_day ON tax_documents (day);
CREATE INDEX tax_drafts ON tax_documents (deadline) WHERE exported = '';

-- The cases that a person has dealt with.
CREATE TABLE tax_handlings (
    contract   TEXT NOT NULL REFERENCES contracts,
    matter     TEXT NOT NULL,
    former     TEXT NOT NULL, -- the VAT status before changed_on
    changed_on TEXT NOT NULL,
    PRIMARY KEY (contract, matter)
);

-- The contracts whose drafts agree with their facts, under the settings with this digest.
CREATE TABLE tax_drafted (
    contract TEXT PRIMARY KEY REFERENCES contracts,
    rules    TEXT NOT NULL
);
