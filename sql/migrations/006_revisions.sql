-- +goose Up
-- JSON: which fields each of a contract's terms stated, and the companies that it had before its present one.
ALTER TABLE contracts ADD COLUMN stated TEXT NOT NULL DEFAULT '';
ALTER TABLE contracts ADD COLUMN former TEXT NOT NULL DEFAULT '';

-- A filing's sum and how many hours it gives, which spare the guard a pass over the hours. Earlier rows have NULL.
ALTER TABLE filings ADD COLUMN energy BIGINT;
ALTER TABLE filings ADD COLUMN hours_given INTEGER;

-- The newest recount of a month takes the place of its row in supplier_volumes.
CREATE TABLE supplier_recounts (
    id     INTEGER PRIMARY KEY,
    month  TEXT NOT NULL,
    volume BIGINT NOT NULL
);
CREATE INDEX supplier_recounts_by_month ON supplier_recounts (month, id);

-- The offer whose sanctions an entered debt follows, as a digest in kept_texts.
CREATE TABLE entry_offers (
    entry INTEGER PRIMARY KEY REFERENCES entries,
    offer TEXT NOT NULL
);

ALTER TABLE payments ADD COLUMN repeats INTEGER NOT NULL DEFAULT 0; -- the payment that it is suspected to repeat
ALTER TABLE payments ADD COLUMN weighed BOOLEAN NOT NULL DEFAULT FALSE; -- its place depends on what was owed on its day
CREATE INDEX payments_by_bank_id ON payments (bank_id);
CREATE INDEX payments_weighed ON payments (day) WHERE weighed;

-- Rows of statements that are no incoming payment in hryvnias.
CREATE TABLE left_out_rows (
    id        INTEGER PRIMARY KEY,
    digest    TEXT NOT NULL UNIQUE, -- of its content and its place among equal rows
    place     TEXT NOT NULL,
    why       TEXT NOT NULL,
    day       TEXT NOT NULL,
    paid_out  BIGINT NOT NULL, -- 0 unless hryvnias left the account
    party     TEXT NOT NULL,
    purpose   TEXT NOT NULL,
    dismissed BOOLEAN NOT NULL
);

-- A review that an upgrade asked for. Its correction always waits for approval.
ALTER TABLE reviews ADD COLUMN by_upgrade BOOLEAN NOT NULL DEFAULT FALSE;

-- Up to format 5, a total in parts could be billed by its first part alone.
INSERT INTO reviews (month, contract, by_upgrade)
SELECT DISTINCT d.month, d.contract, TRUE
FROM readings r JOIN points p ON p.eic = r.eic JOIN documents d ON d.contract = p.contract AND d.month = r.month
WHERE r.totals LIKE '%-%' AND d.kind = 'final'
ON CONFLICT (contract, month) DO UPDATE SET by_upgrade = TRUE;

-- Up to format 5, imported rates that shared days did not always leave the newest in force, or the rest as it was.
INSERT INTO reviews (month, contract, by_upgrade)
SELECT DISTINCT d.month, d.contract, TRUE
FROM (
    SELECT a.contract, MIN(SUBSTR(b.first_day, 1, 7)) AS first_month
    FROM rates a JOIN rates b ON b.name = a.name AND b.contract = a.contract AND b.id <> a.id
    WHERE a.origin = 'imported' AND b.origin = 'imported' AND a.name NOT IN ('nbu_rate', 'cpi', 'dam_average')
        AND a.first_day <= b.first_day AND (a.last_day = '' OR a.last_day >= b.first_day)
        AND (a.last_day <> b.last_day OR a.last_day <> '' AND a.first_day <> b.first_day)
    GROUP BY a.contract
) overlapping JOIN documents d ON d.month >= overlapping.first_month AND overlapping.contract IN ('', d.contract)
WHERE d.kind = 'final'
ON CONFLICT (contract, month) DO UPDATE SET by_upgrade = TRUE;

-- Up to format 5, the document of a contract without an email address got no notice. The shard is set when an address comes.
INSERT INTO notices (id, cause, channel, kind, contract, shard, day, queued, ref, details, state, message, attempts, tried, retry, problem)
SELECT (SELECT COALESCE(MAX(id), 0) FROM notices) + ROW_NUMBER() OVER (ORDER BY d.number), 'document ' || d.number, 'email', 'document',
    d.contract, 0, d.issued, '', d.number, '{}', 'no-address', '', 0, '', '', 'the contract had no email address for it'
FROM documents d
WHERE NOT EXISTS (SELECT 1 FROM notices n WHERE n.ref = d.number AND n.kind = 'document' AND n.channel = 'email')
    AND NOT EXISTS (SELECT 1 FROM cancellations c WHERE c.number = d.number);
