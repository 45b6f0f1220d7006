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
