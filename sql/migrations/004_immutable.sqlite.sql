-- What was issued, and what it was made from, is only ever added to.

-- +goose Up
CREATE TRIGGER documents_no_update BEFORE UPDATE ON documents BEGIN SELECT RAISE(ABORT, 'rows of documents never change'); END;
CREATE TRIGGER documents_no_delete BEFORE DELETE ON documents BEGIN SELECT RAISE(ABORT, 'rows of documents never change'); END;
CREATE TRIGGER cancellations_no_update BEFORE UPDATE ON cancellations BEGIN SELECT RAISE(ABORT, 'rows of cancellations never change'); END;
CREATE TRIGGER cancellations_no_delete BEFORE DELETE ON cancellations BEGIN SELECT RAISE(ABORT, 'rows of cancellations never change'); END;
CREATE TRIGGER kept_texts_no_update BEFORE UPDATE ON kept_texts BEGIN SELECT RAISE(ABORT, 'rows of kept_texts never change'); END;
CREATE TRIGGER kept_texts_no_delete BEFORE DELETE ON kept_texts BEGIN SELECT RAISE(ABORT, 'rows of kept_texts never change'); END;
CREATE TRIGGER readings_no_update BEFORE UPDATE ON readings BEGIN SELECT RAISE(ABORT, 'rows of readings never change'); END;
CREATE TRIGGER readings_no_delete BEFORE DELETE ON readings BEGIN SELECT RAISE(ABORT, 'rows of readings never change'); END;
CREATE TRIGGER filings_no_update BEFORE UPDATE ON filings BEGIN SELECT RAISE(ABORT, 'rows of filings never change'); END;
CREATE TRIGGER filings_no_delete BEFORE DELETE ON filings BEGIN SELECT RAISE(ABORT, 'rows of filings never change'); END;
CREATE TRIGGER market_no_update BEFORE UPDATE ON market BEGIN SELECT RAISE(ABORT, 'rows of market never change'); END;
CREATE TRIGGER market_no_delete BEFORE DELETE ON market BEGIN SELECT RAISE(ABORT, 'rows of market never change'); END;
CREATE TRIGGER rates_no_update BEFORE UPDATE ON rates BEGIN SELECT RAISE(ABORT, 'rows of rates never change'); END;
CREATE TRIGGER rates_no_delete BEFORE DELETE ON rates BEGIN SELECT RAISE(ABORT, 'rows of rates never change'); END;
CREATE TRIGGER supplier_volumes_no_update BEFORE UPDATE ON supplier_volumes BEGIN SELECT RAISE(ABORT, 'rows of supplier_volumes never change'); END;
CREATE TRIGGER supplier_volumes_no_delete BEFORE DELETE ON supplier_volumes BEGIN SELECT RAISE(ABORT, 'rows of supplier_volumes never change'); END;
CREATE TRIGGER entries_no_update BEFORE UPDATE ON entries BEGIN SELECT RAISE(ABORT, 'rows of entries never change'); END;
CREATE TRIGGER entries_no_delete BEFORE DELETE ON entries BEGIN SELECT RAISE(ABORT, 'rows of entries never change'); END;
CREATE TRIGGER audit_no_update BEFORE UPDATE ON audit BEGIN SELECT RAISE(ABORT, 'rows of audit never change'); END;
CREATE TRIGGER audit_no_delete BEFORE DELETE ON audit BEGIN SELECT RAISE(ABORT, 'rows of audit never change'); END;
CREATE TRIGGER files_no_update BEFORE UPDATE ON files BEGIN SELECT RAISE(ABORT, 'rows of files never change'); END;
CREATE TRIGGER files_no_delete BEFORE DELETE ON files BEGIN SELECT RAISE(ABORT, 'rows of files never change'); END;
CREATE TRIGGER file_openings_no_update BEFORE UPDATE ON file_openings BEGIN SELECT RAISE(ABORT, 'rows of file_openings never change'); END;
CREATE TRIGGER file_openings_no_delete BEFORE DELETE ON file_openings BEGIN SELECT RAISE(ABORT, 'rows of file_openings never change'); END;
CREATE TRIGGER deliveries_no_update BEFORE UPDATE ON deliveries BEGIN SELECT RAISE(ABORT, 'rows of deliveries never change'); END;
CREATE TRIGGER deliveries_no_delete BEFORE DELETE ON deliveries BEGIN SELECT RAISE(ABORT, 'rows of deliveries never change'); END;
CREATE TRIGGER act_events_no_update BEFORE UPDATE ON act_events BEGIN SELECT RAISE(ABORT, 'rows of act_events never change'); END;
CREATE TRIGGER act_events_no_delete BEFORE DELETE ON act_events BEGIN SELECT RAISE(ABORT, 'rows of act_events never change'); END;
CREATE TRIGGER responses_no_update BEFORE UPDATE ON responses BEGIN SELECT RAISE(ABORT, 'rows of responses never change'); END;
CREATE TRIGGER responses_no_delete BEFORE DELETE ON responses BEGIN SELECT RAISE(ABORT, 'rows of responses never change'); END;
