// Package matching gives payments to contracts, by their evidence or at the operator's word,
// and finds money that went back to consumers.
package matching
