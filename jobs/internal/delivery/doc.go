// Package delivery queues notices and sends them. channels.go has the table of channels.
package delivery
