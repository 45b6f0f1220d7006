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

-- Files that were given to the e-document service.
CREATE TABLE e_documents (
    number       TEXT NOT NULL REFERENCES documents,
    part         TEXT NOT NULL,
    remote_id    TEXT NOT NULL, -- '' while the answer to an upload is missing
    moment       TEXT NOT NULL, -- of the upload
    status       INTEGER NOT NULL,
    finished     BOOLEAN NOT NULL,
    cancel_noted BOOLEAN NOT NULL DEFAULT FALSE,
    PRIMARY KEY (number, part)
);
CREATE INDEX e_documents_open ON e_documents (number) WHERE NOT finished;

CREATE TABLE signed_archives (
    id     INTEGER PRIMARY KEY,
    number TEXT NOT NULL REFERENCES documents,
    part   TEXT NOT NULL,
    body   BYTEA NOT NULL
);
CREATE INDEX signed_archives_by_number ON signed_archives (number);
