// Package sources fetches prices from the Market Operator and rates from the National Bank, and keeps their raw answers.
package sources
