-- +goose Up
CREATE TABLE imports (
    id          INTEGER PRIMARY KEY,
    kind        TEXT NOT NULL,
    file        TEXT NOT NULL,
    bytes       BIGINT NOT NULL,
    sha256      TEXT NOT NULL,
    layout      TEXT NOT NULL,
    actor       TEXT NOT NULL,
    via         TEXT NOT NULL,
    moment      TEXT NOT NULL,
    received_at TEXT NOT NULL,
    outcome     TEXT NOT NULL, -- JSON
    undone_at   TEXT NOT NULL,
    undone_by   TEXT NOT NULL,
    undo_reason TEXT NOT NULL
);
CREATE INDEX imports_by_kind ON imports (kind, id);

-- What an import gave, which is what an undo needs; see internal/journal.
CREATE TABLE import_parts (
    id        INTEGER PRIMARY KEY,
    import_id INTEGER NOT NULL REFERENCES imports,
    month     TEXT NOT NULL,
    body      TEXT NOT NULL -- JSON
);
CREATE INDEX import_parts_by_import ON import_parts (import_id, month);

-- Filings and rates never change, so one that no longer counts is listed here.
CREATE TABLE withdrawn_filings (
    contract TEXT NOT NULL,
    month    TEXT NOT NULL,
    version  INTEGER NOT NULL,
    PRIMARY KEY (contract, month, version)
);

CREATE TABLE withdrawn_rates (
    id INTEGER PRIMARY KEY REFERENCES rates
);

-- A removed contract keeps its row, since rows that never change may refer to it.
ALTER TABLE contracts ADD COLUMN removed BOOLEAN NOT NULL DEFAULT FALSE;
