-- +goose Up
CREATE TRIGGER tax_documents_no_update BEFORE UPDATE ON tax_documents WHEN OLD.exported <> '' BEGIN SELECT RAISE(ABORT, 'exported rows of tax_documents never change'); END;
CREATE TRIGGER tax_documents_no_delete BEFORE DELETE ON tax_documents WHEN OLD.exported <> '' BEGIN SELECT RAISE(ABORT, 'exported rows of tax_documents never change'); END;
