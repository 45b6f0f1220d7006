-- +goose Up
-- The people who may sign in at the desk. folded is the name without case or spaces.
CREATE TABLE staff (
    folded   TEXT PRIMARY KEY,
    name     TEXT NOT NULL,
    role     TEXT NOT NULL,
    password TEXT NOT NULL, -- its bcrypt hash
    disabled BOOLEAN NOT NULL
);

CREATE TABLE logins (
    digest  TEXT PRIMARY KEY, -- of the token in the cookie
    person  TEXT NOT NULL REFERENCES staff,
    expires TEXT NOT NULL
);

-- A form that has been carried out, with the answer to give if it comes again.
CREATE TABLE sent_forms (
    id     TEXT PRIMARY KEY,
    moment TEXT NOT NULL,
    answer TEXT NOT NULL
);
CREATE INDEX sent_forms_by_moment ON sent_forms (moment);
