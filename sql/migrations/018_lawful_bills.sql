-- +goose Up
-- Declarations that came in time, until the invoice job has held their month's planned invoices against them.
CREATE TABLE fresh_declarations (
    month    TEXT NOT NULL,
    contract TEXT NOT NULL,
    received TEXT NOT NULL, -- the day of the newest; '' once it has changed those invoices
    PRIMARY KEY (month, contract)
);

-- Most documents are received in time for their printed date, and no ledger needs to read those.
ALTER TABLE receipts ADD COLUMN moves BOOLEAN NOT NULL DEFAULT TRUE;
CREATE INDEX receipts_moving ON receipts (contract) WHERE moves;

CREATE INDEX notices_of_disconnection ON notices (contract) WHERE kind = 'disconnection';

-- Up to format 17, a rate that changed within a month was weighted by days even where the total came in parts.
INSERT INTO reviews (month, contract, by_upgrade)
SELECT DISTINCT d.month, d.contract, TRUE
FROM readings r JOIN points p ON p.eic = r.eic JOIN documents d ON d.contract = p.contract AND d.month = r.month
WHERE r.totals LIKE '%-%' AND d.kind = 'final'
ON CONFLICT (contract, month) DO NOTHING;
