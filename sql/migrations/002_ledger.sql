-- +goose Up
CREATE TABLE payments (
    id         INTEGER PRIMARY KEY,
    day        TEXT NOT NULL,
    amount     BIGINT NOT NULL CHECK (amount > 0),
    payer      TEXT NOT NULL,
    payer_name TEXT NOT NULL,
    purpose    TEXT NOT NULL,
    reference  TEXT NOT NULL,
    bank_id    TEXT NOT NULL,
    iban       TEXT NOT NULL,
    digest     TEXT NOT NULL, -- of the content that identifies the payment
    ordinal    INTEGER NOT NULL, -- among payments of equal content
    state      TEXT NOT NULL,
    why        TEXT NOT NULL,
    UNIQUE (digest, ordinal)
);
CREATE INDEX payments_by_day ON payments (day);
CREATE INDEX payments_by_state ON payments (state);

CREATE TABLE allocations (
    payment  INTEGER NOT NULL REFERENCES payments,
    place    INTEGER NOT NULL,
    contract TEXT NOT NULL REFERENCES contracts,
    day      TEXT NOT NULL, -- the payment's, so that one index finds a contract's recent ones
    account  TEXT NOT NULL,
    amount   BIGINT NOT NULL CHECK (amount > 0),
    invoices TEXT NOT NULL, -- JSON
    PRIMARY KEY (payment, place)
);
CREATE INDEX allocations_by_contract ON allocations (contract, day);

CREATE TABLE entries (
    id       INTEGER PRIMARY KEY,
    kind     TEXT NOT NULL,
    contract TEXT NOT NULL REFERENCES contracts,
    day      TEXT NOT NULL,
    account  TEXT NOT NULL,
    amount   BIGINT NOT NULL CHECK (amount > 0),
    due      TEXT NOT NULL,
    sanction TEXT NOT NULL,
    reason   TEXT NOT NULL,
    reverses INTEGER UNIQUE REFERENCES entries
);
CREATE INDEX entries_by_contract ON entries (contract, day);

CREATE INDEX documents_by_issue ON documents (contract, issued);

-- Where the daily accrual left each contract. The checkpoint is a cache of the facts above.
CREATE TABLE accruals (
    contract   TEXT PRIMARY KEY,
    day        TEXT NOT NULL,
    accrued    TEXT NOT NULL, -- JSON
    excess     BIGINT NOT NULL,
    resting    BOOLEAN NOT NULL, -- nothing can accrue or be invoiced until a new fact arrives
    rules      TEXT NOT NULL, -- a digest of the offers and settings that it was worked out under
    through    TEXT NOT NULL, -- the checkpoint's date, or '' when it is void
    checkpoint TEXT NOT NULL  -- JSON
);
