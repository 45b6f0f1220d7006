package mailbox_test

import (
	"io"
	"strings"
	"testing"

	"rakhunok/fetch/mailbox"
	. "rakhunok/internal/dev/testenv"
)

const message = "From: =?windows-1251?B?zuHr4+Dn?= <Meters@Example.com>\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n" +
	"--b\r\nContent-Type: text/plain; charset=windows-1251\r\n\r\n((//30817:0402:1:++\r\n==))\r\n-- \r\nsignature\r\n" +
	"--b\r\nContent-Type: image/png; name=logo.png\r\n\r\nx\r\n" +
	"--b\r\nContent-Type: text/csv; charset=windows-1251\r\nContent-Disposition: attachment; filename=\"=?windows-1251?B?5ODt8w==?=.csv\"\r\n" +
	"Content-Transfer-Encoding: base64\r\n\r\nxODy4A==\r\n--b--\r\n"

func described(t *testing.T, raw string) string {
	t.Helper()
	m := Must(mailbox.Parse([]byte(raw)))(t)
	got := m.From
	for _, file := range m.Files {
		got += " | " + file.Name + ": " + string(Must(io.ReadAll(file.Open()))(t))
	}
	return got
}

func TestFilesKeepTheirBytes(t *testing.T) {
	Equal(t, "message", described(t, message), "meters@example.com | text.txt: ((//30817:0402:1:++\r\n==)) | дану.csv: \xc4\xe0\xf2\xe0")
	_, err := mailbox.Parse([]byte("From: a@example.com\r\n" + message))
	Contains(t, err, "exactly one sender")
	_, err = mailbox.Parse([]byte(message[:len(message)-12]))
	Contains(t, err, "cut short")
}

const (
	from  = "From: a@example.com\r\n"
	maket = "((//30817:0402:1:++\n(1):1:\n==))"
)

func TestMailAsProgramsAndPeopleWriteIt(t *testing.T) {
	attached := func(headers string) string {
		return from + "Content-Type: multipart/mixed; boundary=z\r\n\r\n--z\r\n" + headers + "\r\n--z--\r\n"
	}
	named := func(parameters string) string {
		return attached("Content-Disposition: attachment; " + parameters + "\r\n\r\nx")
	}
	const inText, file = " | text.txt: " + maket, " | дані.csv: x"
	for raw, want := range map[string]string{
		from + "\r\nДобрий день!\n\n" + maket + "\nЗ повагою =))":                                   inText,
		from + "\r\n\xc4\xe0\xed\xb3: " + maket + "\nі ще\n" + maket:                                inText + "\n" + maket,
		from + "\r\nHello\n((//30817:0402:1:++":                                                     " | text.txt: ((//30817:0402:1:++\n",
		from + "Subject: Fwd: x\r\n\r\n-----Original Message-----\nFrom: b\n" + maket:               inText,
		from + "Subject: RE: x\r\n\r\nThanks\n-----Original Message-----\nFrom: b\n" + maket:        "",
		from + "\r\nThanks\n> " + strings.ReplaceAll(maket, "\n", "\n> "):                           "",
		from + "Content-Type: text/html\r\n\r\n<p>Hi</p>" + strings.ReplaceAll(maket, "\n", "<br>"): inText,
		from + "Content-Type: text/html\r\n\r\n<blockquote>" + maket + "</blockquote>":              "",

		attached("\r\n" + maket + "\r\n--z\r\nContent-Type: text/html\r\n\r\n" + maket):                   inText,
		attached("Content-Type: message/rfc822\r\n\r\nFrom: b@example.com\r\n\r\nHello\n" + maket):        inText,
		attached("Content-Type: application/octet-stream; name=a.EML\r\n\r\nFrom: b@c.d\r\n\r\n" + maket): inText,
		attached("Content-Type: text/csv\r\n\r\nx"):                                                       " | attachment: x",
		attached("Content-Type: text/plain; name==?windows-1251?B?5ODtsy5jc3Y=?=\r\n\r\nx"):               file,

		named("filename==?utf-8?B?0LTQsNC90ZYuY3N2?="):                            file,
		named("size=1; filename=\xe4\xe0\xed\xb3.csv"):                            file,
		named("filename*=windows-1251''%E4%E0%ED%B3.csv"):                         file,
		named("filename*0*=windows-1251''%E4%E0;\r\n filename*1*=%ED%B3.csv"):     file,
		named("filename*=utf-8''%D0%B4%D0%B0%D0%BD%D1%96.csv; filename=dani.csv"): file,
		named("filename=за квітень.csv"):                                          " | за квітень.csv: x",
		named("filename==?utf-8?Q?logo.png?="):                                    "",
		"From: \xce\xe1\xeb\xb3\xea <a@example.com>\r\n\r\n":                      "",
		"From: \xc0\xd2 \"\xc5\xcc\", \xe2\xb3\xe4 [1] <A@example.com>\r\n\r\n":   "",
	} {
		Equal(t, raw, described(t, raw), "a@example.com"+want)
	}
	_, err := mailbox.Parse([]byte("From: b@example.com, Name <a@example.com>\r\n\r\n"))
	Contains(t, err, "exactly one sender")
	_, err = mailbox.Parse([]byte(strings.Repeat(from+"Content-Type: message/rfc822\r\n\r\n", 30)))
	Contains(t, err, "20 levels")
}

func TestOnlyTheReceivingServersOwnVerdictCounts(t *testing.T) {
	const next = "\r\nAuthentication-Results: "
	for results, want := range map[string]string{
		"mx; arc=pass (i=1 spf=pass (a; b) ; dmarc=fail); dmarc=pass (p=none)": "false",
		`mx; dkim=pass reason="a; dmarc=fail"; dmarc=pass`:                     "false",
		"mx; dmarc=pass" + next + "earlier; dmarc=fail":                        "false",
		"mx; arc=pass (dmarc=pass);\r\n DMARC = Fail":                          "true",
		"mx; dmarc=fail" + next + "made-up; dmarc=pass":                        "true",
		"mx; spf=pass" + next + "mx; dmarc=fail":                               "true",
		"mx; spf=pass smtp.mailfrom=(@example.com; dmarc=fail":                 "true",
	} {
		Equal(t, results, Must(mailbox.Parse([]byte("Authentication-Results: "+results+"\r\n"+from+"\r\n")))(t).Forged, want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(message))
	f.Fuzz(func(t *testing.T, raw []byte) {
		if m, err := mailbox.Parse(raw); err == nil && !strings.Contains(m.From, "@") {
			t.Errorf("the sender is %q", m.From)
		}
	})
}
