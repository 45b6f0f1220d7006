// Package reports makes the trader's and the director's reports. None of them guesses a missing figure:
// a contract that lacks one is left out, and listed with what it lacks.
package reports
