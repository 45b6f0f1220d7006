// Package intake imports files, each whole or not at all: from a path, the inbox's folders, SFTP, the mailbox or an upload.
package intake
