-- +goose Up
-- What the account of sanctions stood at on the checkpoint's day. The checkpoint itself leaves that account out.
ALTER TABLE accruals ADD COLUMN general_owed BIGINT NOT NULL DEFAULT 0;

CREATE INDEX notices_given_up ON notices (id) WHERE kind = 'document' AND state <> 'sent' AND state <> 'queued';
