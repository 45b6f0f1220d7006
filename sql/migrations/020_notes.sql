-- +goose Up
-- A remark for colleagues, beside a reason that the consumer may read.
ALTER TABLE audit ADD COLUMN note TEXT NOT NULL DEFAULT '';
