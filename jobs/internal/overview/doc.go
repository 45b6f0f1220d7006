// Package overview tells the operator where things stand: the status, alerts, checks and verification. It changes no bill.
package overview
