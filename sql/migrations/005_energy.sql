-- +goose Up
-- The sum of the hours, where the month has them all. It spares the supplier's total a pass over every point's hours.
-- Rows stored before this column have NULL, and their hours are added up.
ALTER TABLE readings ADD COLUMN energy BIGINT;
