-- +goose Up
ALTER TABLE notices ADD COLUMN progress TEXT NOT NULL DEFAULT ''; -- JSON

-- What a gateway says of a message after it has taken it.
CREATE TABLE tracked_messages (
    message  TEXT PRIMARY KEY,
    contract TEXT NOT NULL,
    tracking TEXT NOT NULL, -- the gateway's own ID
    moment   TEXT NOT NULL,
    status   TEXT NOT NULL,
    finished BOOLEAN NOT NULL
);
CREATE INDEX tracked_messages_open ON tracked_messages (message) WHERE NOT finished;
