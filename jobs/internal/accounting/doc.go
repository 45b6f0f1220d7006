// Package accounting reads the accountant's books from the store, and closes and reopens them.
package accounting
