-- +goose Up
-- Beside each stored message, its format and values as JSON. Earlier rows have only their English.
ALTER TABLE holds ADD COLUMN said TEXT NOT NULL DEFAULT '';
ALTER TABLE payments ADD COLUMN said TEXT NOT NULL DEFAULT '';
ALTER TABLE notices ADD COLUMN said TEXT NOT NULL DEFAULT '';
ALTER TABLE doubts ADD COLUMN said TEXT NOT NULL DEFAULT '';
ALTER TABLE disputed_days ADD COLUMN said TEXT NOT NULL DEFAULT '';
ALTER TABLE audit ADD COLUMN said TEXT NOT NULL DEFAULT '';

-- What a person can do about a hold. Without any, it has those of its cause.
ALTER TABLE holds ADD COLUMN remedies TEXT NOT NULL DEFAULT '';

UPDATE holds SET remedies = '[{"action":"import-meters"},{"action":"record-fault"}]' WHERE cause = 'meter-data' AND reason LIKE '%(or record a meter fault)%';
