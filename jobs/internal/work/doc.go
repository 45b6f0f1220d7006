// Package work is what the other packages of jobs stand on: an open installation (Env), a run of jobs (Run)
// with its report and holds, transactions, and finding a contract or a document.
package work
