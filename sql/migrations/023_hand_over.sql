-- +goose Up
-- The accountant's item codes as they were at the closing, as JSON. Earlier closings have none.
ALTER TABLE book_closings ADD COLUMN item_codes TEXT NOT NULL DEFAULT '';

-- What other programs sign in with.
CREATE TABLE api_tokens (
    id      INTEGER PRIMARY KEY,
    digest  TEXT NOT NULL UNIQUE,
    person  TEXT NOT NULL REFERENCES staff,
    label   TEXT NOT NULL,
    made    TEXT NOT NULL,
    revoked TEXT NOT NULL
);
-- Each time that a token was told of changes to a list. A version is a moment, so a restored database never gives one a second time.
CREATE TABLE seen_versions (
    token   INTEGER NOT NULL REFERENCES api_tokens,
    list    TEXT NOT NULL,
    version BIGINT NOT NULL,
    PRIMARY KEY (token, list, version)
);
-- Each item of a list as a token last saw it. An item that is gone has an empty digest.
CREATE TABLE seen_items (
    token   INTEGER NOT NULL REFERENCES api_tokens,
    list    TEXT NOT NULL,
    place   BYTEA NOT NULL, -- bytes, so that both databases order it alike
    item    TEXT NOT NULL,
    digest  TEXT NOT NULL,
    version BIGINT NOT NULL,
    PRIMARY KEY (token, list, place, item)
);
