-- +goose Up
-- Up to format 15, any money of a contract paid any of its companies' debts, and a replacement inherited nothing.
-- Rows of that time keep their effect. They are the pooled ones, and the documents without a company.
ALTER TABLE documents ADD COLUMN company TEXT NOT NULL DEFAULT '';
ALTER TABLE payments ADD COLUMN pooled BOOLEAN NOT NULL DEFAULT TRUE;
ALTER TABLE entries ADD COLUMN pooled BOOLEAN NOT NULL DEFAULT TRUE;
ALTER TABLE entries ADD COLUMN company TEXT NOT NULL DEFAULT ''; -- '' where the contract has had only one
ALTER TABLE payments ADD COLUMN paid_for TEXT NOT NULL DEFAULT ''; -- the company that had the contract, where the payer took it over later

-- These two are set on an agreement that nobody signed.
ALTER TABLE agreements ADD COLUMN asked_with TEXT NOT NULL DEFAULT '';
ALTER TABLE agreements ADD COLUMN made TEXT NOT NULL DEFAULT '';

-- Each of a contract's companies may get a sanctions invoice for one month.
DROP INDEX documents_once;
CREATE UNIQUE INDEX documents_once ON documents (contract, month, kind, part, COALESCE(replaces, ''), (CASE WHEN kind = 'sanctions' THEN company ELSE '' END));
