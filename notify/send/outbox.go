package send

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rakhunok/internal/whole"
	"rakhunok/notify/papers"
)

// Outbox writes messages into a folder: emails as .eml, or SMS as .txt when it has no From.
// A repeat of a message takes the place of the first.
type Outbox struct {
	Folder string
	From   *From
}

// Send writes the message whole or not at all.
func (o Outbox) Send(_ context.Context, e Envelope) (Receipt, error) {
	name, content := papers.SafeName(e.Label)+"-"+e.ID[:8], [][]byte{[]byte("To: " + strings.Join(e.To, ", ") + "\n\n" + e.SMS + "\n")}
	extension := ".txt"
	if o.From != nil {
		pieces, err := compose(*o.From, e)
		if err != nil {
			return Receipt{}, err
		}
		content, extension = nil, ".eml"
		for _, p := range pieces {
			content = append(content, p.lines)
		}
	}
	err := os.MkdirAll(o.Folder, 0o750)
	if err == nil {
		err = whole.Write(filepath.Join(o.Folder, name+extension), content...)
	}
	if err != nil {
		return Receipt{}, &Failure{ChannelDown, fmt.Errorf("write to the outbox: %w", err)}
	}
	return Receipt{Accepted: e.To, Detail: "written to " + filepath.Join(filepath.Base(o.Folder), name+extension)}, nil
}

// Check says where messages go.
func (o Outbox) Check(context.Context) (string, error) {
	return "no server is configured, so messages are written to " + o.Folder, os.MkdirAll(o.Folder, 0o750)
}

// Close has nothing to release.
func (Outbox) Close() {}
