package configs

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/billing/yamlnode"
)

// Security is how a mail connection is encrypted.
type Security string

// The kinds of Security.
const (
	StartTLS    Security = "starttls"
	ImplicitTLS Security = "implicit"
	NoTLS       Security = "none"
)

// Server is a mail server, outgoing or incoming.
type Server struct {
	Host     string
	Port     int
	Security Security
	User     string
	Password Secret
	OAuth    *OAuth // takes the password's place
	caFile   string
}

// OAuth is how to get the token for a login by XOAUTH2.
type OAuth struct {
	TokenURL, ClientID         string
	Scopes                     []string
	ClientSecret, RefreshToken Secret
}

// Mail is where email is sent.
type Mail struct {
	Server
	From string
}

// Mailbox is where meter data and forecasts arrive by email.
type Mailbox struct {
	Server
	Folder string
}

// SMS is the TurboSMS gateway.
type SMS struct {
	URL    string
	Sender string
	Token  Secret
}

// Vchasno is the e-document service.
type Vchasno struct {
	Source
	Token Secret
}

// Source is a web service.
type Source struct {
	URL     string
	Timeout time.Duration // of one attempt
	Pause   time.Duration // between requests, and the base of the backoff
}

// Operator is a distribution operator.
type Operator struct {
	Emergency string
	Senders   []string // whose email may bring its meter data
	SFTP      *SFTP
}

// SFTP is an operator's folder of meter files.
type SFTP struct {
	Address  string
	User     string
	Folder   string
	HostKey  string
	KeyFile  string
	Password Secret
	Layout   string // of its files; empty for none
}

// Secret names the environment variable that holds a secret. With _FILE after it, a variable names a file that does.
type Secret string

// Value returns the secret, or "" when it is not set.
func (s Secret) Value() (string, error) {
	path := os.Getenv(string(s) + "_FILE")
	if value := os.Getenv(string(s)); value != "" || path == "" {
		return value, nil
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return "", fmt.Errorf("%s_FILE: %w", s, err)
	}
	return strings.TrimRight(string(content), "\r\n"), nil
}

// Address returns host:port.
func (s Server) Address() string { return net.JoinHostPort(s.Host, fmt.Sprint(s.Port)) }

// TLS returns the settings that verify the server: by the system's authorities, or by ca_file.
func (s Server) TLS() (*tls.Config, error) {
	config := &tls.Config{ServerName: s.Host, MinVersion: tls.VersionTLS12}
	if s.caFile == "" {
		return config, nil
	}
	pem, err := os.ReadFile(s.caFile)
	config.RootCAs = x509.NewCertPool()
	if err == nil && !config.RootCAs.AppendCertsFromPEM(pem) {
		err = fmt.Errorf("%s holds no PEM certificate", s.caFile)
	}
	return config, err
}

func (s *Settings) readConnections(top yamlnode.Fields) {
	sources := top.Get("sources").Fields("market_operator", "nbu", "mailbox")
	s.MarketOperator = readSource(sources.Get("market_operator"), "https://www.oree.com.ua")
	s.NBU = readSource(sources.Get("nbu"), "https://bank.gov.ua")
	if n := sources.Get("mailbox"); n.Present() {
		server, fields := s.readServer(n, "RAKHUNOK_MAILBOX_PASSWORD", map[Security]int{ImplicitTLS: 993, StartTLS: 143, NoTLS: 143}, ImplicitTLS, "folder")
		fields.Need("user")
		s.Mailbox = &Mailbox{Server: server, Folder: textOr(fields.Get("folder"), "INBOX")}
	}
	if n := top.Get("mail"); n.Present() {
		server, fields := s.readServer(n, "RAKHUNOK_MAIL_PASSWORD", map[Security]int{ImplicitTLS: 465, StartTLS: 587, NoTLS: 25}, StartTLS, "from")
		s.Mail = &Mail{Server: server, From: check(fields.Need("from"), parseSender)}
	}
	if n := top.Get("sms"); n.Present() {
		fields := refuseSecrets(n, "RAKHUNOK_SMS_TOKEN").Fields("url", "sender", "token")
		s.SMS = &SMS{URL: urlOr(fields.Get("url"), "https://api.turbosms.ua"), Sender: fields.Need("sender").Text(), Token: "RAKHUNOK_SMS_TOKEN"}
	}
	if n := top.Get("vchasno"); n.Present() {
		const token = "RAKHUNOK_VCHASNO_TOKEN"
		fields := refuseSecrets(n, token).Fields("url", "timeout_seconds", "pause_ms", "token")
		s.Vchasno = &Vchasno{sourceAt(encryptedURLOr(fields.Get("url"), "https://edo.vchasno.ua/api/v2"), fields), token}
	}
	s.Operators = map[string]Operator{}
	for _, n := range top.Get("operators").Pairs() {
		s.Operators[strings.ToLower(n.Key)] = s.readOperator(n)
	}
}

func readSource(n yamlnode.Node, address string) Source {
	fields := n.Fields("url", "timeout_seconds", "pause_ms")
	return sourceAt(urlOr(fields.Get("url"), address), fields)
}

func sourceAt(address string, fields yamlnode.Fields) Source {
	return Source{
		URL:     address,
		Timeout: time.Duration(fields.Get("timeout_seconds").IntOr(30, 1, 600)) * time.Second,
		Pause:   time.Duration(fields.Get("pause_ms").IntOr(300, 1, 60_000)) * time.Millisecond,
	}
}

func (s *Settings) readServer(n yamlnode.Node, password Secret, ports map[Security]int, usual Security, own string) (Server, yamlnode.Fields) {
	fields := refuseSecrets(n, password).Fields("host", "port", "tls", "user", "ca_file", "password", "oauth", own)
	server := Server{Host: fields.Need("host").Text(), Security: usual, User: fields.Get("user").Text(), Password: password, caFile: s.pathOf(fields.Get("ca_file"))}
	if security := fields.Get("tls"); security.Present() {
		server.Security = yamlnode.OneOf(security, StartTLS, ImplicitTLS, NoTLS)
	}
	server.Port = fields.Get("port").IntOr(ports[server.Security], 1, 65535)
	if oauth := fields.Get("oauth"); oauth.Present() {
		server.OAuth = readOAuth(oauth, Secret(strings.TrimSuffix(string(password), "PASSWORD")))
		if server.Security == NoTLS && !isLoopback(server.Host) {
			oauth.Failf("a token is not sent unencrypted; set tls to starttls or implicit")
		}
	}
	return server, fields
}

func readOAuth(n yamlnode.Node, prefix Secret) *OAuth {
	oauth := &OAuth{ClientSecret: prefix + "CLIENT_SECRET", RefreshToken: prefix + "REFRESH_TOKEN"}
	fields := n.Fields("token_url", "client_id", "scope", "client_secret", "refresh_token")
	refuseSecret(fields.Get("client_secret"), oauth.ClientSecret)
	refuseSecret(fields.Get("refresh_token"), oauth.RefreshToken)
	oauth.TokenURL, oauth.ClientID = encryptedURLOr(fields.Need("token_url"), ""), fields.Need("client_id").Text()
	oauth.Scopes = strings.Fields(fields.Get("scope").Text())
	return oauth
}

var notInVariable = regexp.MustCompile(`[^A-Z0-9]+`)

func (s *Settings) readOperator(n yamlnode.Node) Operator {
	fields := n.Fields("emergency", "senders", "sftp")
	operator := Operator{Emergency: fields.Get("emergency").Text(), Senders: readEmails(fields.Get("senders"))}
	if sftp := fields.Get("sftp"); sftp.Present() {
		password := Secret(strings.TrimSuffix("RAKHUNOK_SFTP_PASSWORD_"+strings.Trim(notInVariable.ReplaceAllString(strings.ToUpper(n.Key), "_"), "_"), "_"))
		f := refuseSecrets(sftp, password).Fields("host", "port", "user", "folder", "host_key", "key_file", "password", "layout")
		operator.SFTP = &SFTP{
			Address: net.JoinHostPort(f.Need("host").Text(), fmt.Sprint(f.Get("port").IntOr(22, 1, 65535))), User: f.Need("user").Text(),
			Folder: textOr(f.Get("folder"), "."), HostKey: f.Need("host_key").Text(), KeyFile: s.pathOf(f.Get("key_file")), Password: password,
			Layout: s.meterLayout(f.Get("layout")),
		}
	}
	return operator
}

// refuseSecrets says where a secret belongs, without quoting it.
func refuseSecrets(n yamlnode.Node, variable Secret) yamlnode.Node {
	for _, pair := range n.Pairs() {
		if pair.Key == "password" || pair.Key == "token" {
			refuseSecret(pair, variable)
		}
	}
	return n
}

func refuseSecret(n yamlnode.Node, variable Secret) {
	if n.Present() {
		n.Failf("secrets stay out of config.yaml; remove %s and set %s, or %[2]s_FILE, in the environment", n.Key, variable)
	}
}

// pathOf takes a relative path from the folder of config.yaml.
func (s *Settings) pathOf(n yamlnode.Node) string {
	if path := n.Text(); path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(s.path), n.Text())
}

func textOr(n yamlnode.Node, absent string) string {
	if n.Present() {
		return n.Text()
	}
	return absent
}

func urlOr(n yamlnode.Node, absent string) string {
	text := textOr(n, absent)
	if address, err := url.Parse(text); text != "" && (err != nil || address.Scheme != "http" && address.Scheme != "https" || address.Host == "" || address.User != nil) {
		n.Failf("%s must be an address like https://example.com, without a user or a password", n.Key)
	}
	return strings.TrimRight(text, "/")
}

// encryptedURLOr is urlOr for an address that secrets are sent to.
func encryptedURLOr(n yamlnode.Node, absent string) string {
	text := urlOr(n, absent)
	if address, err := url.Parse(text); err == nil && address.Scheme == "http" && !isLoopback(address.Hostname()) {
		n.Failf("%s must start with https://, since a secret is sent there", n.Key)
	}
	return text
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

func parseSender(text string) (string, error) {
	if _, err := mail.ParseAddress(text); err != nil {
		return "", errors.New("write an address like billing@example.com")
	}
	return text, nil
}

// readEmails takes one address or a list of them.
func readEmails(n yamlnode.Node) []string {
	var emails []string
	for _, item := range n.OneOrList() {
		emails = append(emails, check(item, billing.ParseEmails)...)
	}
	return emails
}
