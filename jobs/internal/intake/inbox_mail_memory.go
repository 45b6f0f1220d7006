package intake

import (
	"cmp"
	"fmt"
	"time"

	"rakhunok/configs"
	"rakhunok/fetch/mailbox"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const (
	// digestsMark holds how far the messages that were read before format 8 have been given digests, and in the end allDigested.
	digestsMark = "mailbox digests"
	allDigested = "all"
)

// mailMemory knows which messages were read. A digest decides that; a position only saves fetching them again,
// and is lost when the folder is renumbered or moves.
type mailMemory struct {
	mark     string
	read     mailbox.Position
	complete bool // every message that was read has its digest

	digested mailbox.Position // while it is not complete
	lastPull time.Time        // the same
}

func recallMail(tx *sql.Tx, settings configs.Mailbox) (mailMemory, error) {
	memory := mailMemory{mark: fmt.Sprintf("mailbox %s %s %s", settings.Host, settings.User, settings.Folder)}
	read, readErr := tx.Mark(memory.mark)
	digested, digestedErr := tx.Mark(digestsMark)
	contact, contactErr := tx.Contact(work.MailboxSource)
	memory.read, memory.digested = parsePosition(read), parsePosition(digested)
	memory.complete, memory.lastPull = digested == allDigested, contact.Answered
	return memory, cmp.Or(readErr, digestedErr, contactErr)
}

// parsePosition gives the folder's start for any other text.
func parsePosition(text string) (at mailbox.Position) {
	_, _ = fmt.Sscan(text, &at.Validity, &at.UID)
	return at
}

func (memory mailMemory) start() mailbox.Position {
	if memory.complete {
		return memory.read
	}
	return memory.digested
}

// predatesDigests goes by the position where that still holds, and else by the time of the last pull.
func (memory mailMemory) predatesDigests(m fetchedMessage) bool {
	if m.at.Validity == memory.read.Validity {
		return !memory.complete && m.at.UID <= memory.read.UID
	}
	return !memory.complete && m.arrived.Before(memory.lastPull)
}

func (memory mailMemory) knows(tx *sql.Tx, m fetchedMessage) (bool, error) {
	arrived, err := tx.Mark("mail " + m.Digest)
	sentAgain := m.Anonymous && m.at.Validity == memory.read.Validity && arrived != fmt.Sprint(m.arrived.Unix())
	return arrived != "" && !sentAgain || memory.predatesDigests(m), err
}

func (memory mailMemory) add(tx *sql.Tx, m fetchedMessage) error {
	mark := memory.mark
	if memory.predatesDigests(m) {
		mark = digestsMark
	}
	return cmp.Or(tx.SetMark("mail "+m.Digest, fmt.Sprint(m.arrived.Unix())), tx.SetMark(mark, fmt.Sprint(m.at.Validity, m.at.UID)))
}

func completeMailMemory(tx *sql.Tx) error { return tx.SetMark(digestsMark, allDigested) }
