// Package documents reads issued documents and their acts, and makes their files.
package documents
