package sql

// Mark returns where a recurring piece of work left off, or "".
func (tx UpkeepTx) Mark(name string) (string, error) {
	return scalar[string](tx.conn, `SELECT value FROM marks WHERE name = ?`, name)
}

// SetMark records where a recurring piece of work left off.
func (tx UpkeepTx) SetMark(name, value string) error {
	return tx.upsert("marks", "name", "value", []row{{name, value}})
}
