package send_test

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/notify"
	"rakhunok/notify/papers"
	"rakhunok/notify/send"
)

func TestEncryptedDelivery(t *testing.T) {
	envelope := send.Envelope{
		Message: notify.Message{Subject: "Рахунок\r\nBcc: other@example.com", Text: "Текст", HTML: "<p>Текст</p>"},
		ID:      "abc123", To: []string{"buyer@example.com"}, Date: Moment("2025-04-12 09:00"),
	}
	for _, security := range []string{"starttls", "implicit"} {
		server, trusted := standin.NewSMTP(t, security), x509.NewCertPool()
		trusted.AppendCertsFromPEM(Must(os.ReadFile(server.CAFile))(t))
		deliver := func(password string, roots *x509.CertPool) error {
			sender := send.NewSMTP(send.SMTPOptions{
				Host: "127.0.0.1", Port: server.Port, TLS: &tls.Config{ServerName: "127.0.0.1", RootCAs: roots}, Implicit: security == "implicit",
				User: "billing", Password: password, From: send.From{Address: "billing@example.com"},
			})
			defer sender.Close()
			_, err := sender.Send(t.Context(), envelope)
			return err
		}
		Contains(t, deliver(standin.Password, x509.NewCertPool()), "certificate")
		if deliver("wrong", trusted) == nil {
			t.Errorf("%s: a wrong password was taken", security)
		}
		NoError(t, deliver(standin.Password, trusted))
		received := server.Received()
		Equal(t, security+": messages", len(received), "1")
		Equal(t, "recipients", received[0].To, "[buyer@example.com]")
		Contains(t, received[0].ID, "abc123@example.com")
		Equal(t, "the subject made a header", slices.Contains(received[0].Headers, "Bcc"), "false")
	}
}

func TestDotsAndFilesOfAnyLengthArriveAsTheyWere(t *testing.T) {
	const text = "Перший рядок\r\n.\r\n..ще крапки\r\n.останній"
	server := standin.NewSMTP(t, "none")
	sender := send.NewSMTP(send.SMTPOptions{Host: "127.0.0.1", Port: server.Port, From: send.From{Address: "billing@example.com"}})
	defer sender.Close()
	var files []papers.File
	for _, shared := range []int{0, 1, 56, 57, 58, 5700} {
		for _, own := range []int{0, 1, 57, 5000} {
			opening := bytes.Repeat([]byte{byte(len(files))}, shared) // of one length, and not the same
			files = append(files, papers.File{Name: fmt.Sprintf("%d-%d.pdf", shared, own), Shared: opening, Own: bytes.Repeat([]byte("."), own)})
		}
	}
	Must(sender.Send(t.Context(), send.Envelope{Message: notify.Message{Text: text}, ID: "abc123", To: []string{"buyer@example.com"}, Files: files}))(t)
	received := server.Received()[0]
	Equal(t, "the text", strings.TrimSpace(received.Text), text)
	Equal(t, "files", len(received.Files), fmt.Sprint(len(files)))
	for _, file := range files {
		Equal(t, file.Name+" is whole", bytes.Equal(received.Files[file.Name], file.Bytes()), "true")
	}
}
