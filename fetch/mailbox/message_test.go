package mailbox_test

import (
	"io"
	"strings"
	"testing"

	"rakhunok/fetch/mailbox"
	. "rakhunok/internal/testenv"
)

const message = "From: =?windows-1251?B?zuHr4+Dn?= <Meters@Example.com>\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n" +
	"--b\r\nContent-Type: text/plain; charset=windows-1251\r\n\r\n((//30817:0402:1:++\r\n==))\r\n-- \r\nsignature\r\n" +
	"--b\r\nContent-Type: image/png; name=logo.png\r\n\r\nx\r\n" +
	"--b\r\nContent-Type: text/csv; charset=windows-1251\r\nContent-Disposition: attachment; filename=\"=?windows-1251?B?5ODt8w==?=.csv\"\r\n" +
	"Content-Transfer-Encoding: base64\r\n\r\nxODy4A==\r\n--b--\r\n"

func TestFilesKeepTheirBytes(t *testing.T) {
	m := Must(mailbox.Parse([]byte(message)))(t)
	got := m.From
	for _, file := range m.Files {
		got += " | " + file.Name + ": " + string(Must(io.ReadAll(file.Open()))(t))
	}
	Equal(t, "message", got, "meters@example.com | text.txt: ((//30817:0402:1:++\r\n==)) | дану.csv: \xc4\xe0\xf2\xe0")
	_, err := mailbox.Parse([]byte("From: a@example.com\r\n" + message))
	Contains(t, err, "exactly one sender")
	_, err = mailbox.Parse([]byte(message[:len(message)-12]))
	Contains(t, err, "cut short")
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(message))
	f.Fuzz(func(t *testing.T, raw []byte) {
		if m, err := mailbox.Parse(raw); err == nil && !strings.Contains(m.From, "@") {
			t.Errorf("the sender is %q", m.From)
		}
	})
}
