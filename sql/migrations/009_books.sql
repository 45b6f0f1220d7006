-- +goose Up
ALTER TABLE documents ADD COLUMN act_day TEXT NOT NULL DEFAULT ''; -- '' without an act, and before this format
ALTER TABLE contracts ADD COLUMN concluded TEXT NOT NULL DEFAULT '';

-- Each closing fixes the months after the one before it.
CREATE TABLE book_closings (
    id       INTEGER PRIMARY KEY,
    through  TEXT NOT NULL,
    day      TEXT NOT NULL,
    supplier TEXT NOT NULL, -- JSON
    place    TEXT NOT NULL
);

CREATE TABLE book_pages (
    contract TEXT NOT NULL REFERENCES contracts,
    closing  INTEGER NOT NULL REFERENCES book_closings,
    page     TEXT NOT NULL, -- JSON
    PRIMARY KEY (contract, closing)
);

ALTER TABLE entries ADD COLUMN sanctions_from TEXT NOT NULL DEFAULT '';
ALTER TABLE entries ADD COLUMN counterpart TEXT NOT NULL DEFAULT ''; -- a transfer's other contract

CREATE TABLE agreements (
    id        INTEGER PRIMARY KEY,
    contract  TEXT NOT NULL REFERENCES contracts,
    day       TEXT NOT NULL,
    account   TEXT NOT NULL,
    debts     TEXT NOT NULL, -- JSON
    schedule  TEXT NOT NULL, -- JSON
    last_due  TEXT NOT NULL,
    reason    TEXT NOT NULL,
    cancelled TEXT NOT NULL
);
CREATE INDEX agreements_by_contract ON agreements (contract, day);

-- Extra prepayment invoices, whose parts start at 1001.
CREATE INDEX documents_extra ON documents (month, contract) WHERE part > 1000;
