-- +goose Up
CREATE TRIGGER frozen BEFORE UPDATE OR DELETE ON tax_documents FOR EACH ROW WHEN (OLD.exported <> '') EXECUTE FUNCTION refuse_change();
CREATE TRIGGER immutable BEFORE TRUNCATE ON tax_documents EXECUTE FUNCTION refuse_change();
