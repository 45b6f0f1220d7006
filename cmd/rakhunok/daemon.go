package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"time"

	"rakhunok/cmd/rakhunok/internal/console"
	"rakhunok/configs"
	"rakhunok/jobs"
	"rakhunok/notify/cabinet"
	"rakhunok/notify/web"
)

const (
	shortestToken = 16
	deskPath      = "/desk/"
)

type daemonCommand struct {
	LogFormat string `enum:"text,json" default:"text" help:"How to write the log: text or json."`
	Verbose   bool   `help:"Also log runs that had nothing to do."`
	NoJobs    bool   `help:"Only serve the pages."`
}

func (daemonCommand) Help() string {
	return examples("It catches up at start, takes up edits of config.yaml, offers and templates by itself, and stops on SIGTERM. "+
		"Manual runs beside it are safe, and so are several daemons on one PostgreSQL.", "daemon", "daemon --log-format json")
}

func (c *daemonCommand) Run(a *app, service *jobs.Service) error {
	log := c.logger(a.errOut)
	daemon, err := service.NewDaemon(log)
	if err != nil {
		return err
	}
	settings := service.HTTP()
	token, err := settings.OperatorToken.Value()
	switch {
	case err != nil:
		return err
	case token == "" && !settings.OperatorListen.Loopback():
		return fmt.Errorf("http.operator_listen is %s, which others can reach; set %s, or listen on 127.0.0.1", settings.OperatorListen.Address, settings.OperatorToken)
	case token != "" && len(token) < shortestToken:
		return fmt.Errorf("%s needs at least %d characters; make one with `openssl rand -hex 16`", settings.OperatorToken, shortestToken)
	}
	public, operator := routes(daemon, token, log)
	for _, site := range []struct {
		name    string
		listen  configs.Listener
		handler http.Handler
	}{{"consumers' pages and health", settings.Listen, public}, {"the operator's page", settings.OperatorListen, operator}} {
		stop, err := serve(a.ctx, site.listen, site.handler, log.With("serves", site.name))
		if err != nil {
			return err
		}
		defer stop()
	}
	log.Info("started", "version", buildVersion(), "dir", a.options.Dir)
	if c.NoJobs {
		<-a.ctx.Done()
	} else {
		daemon.Run(a.ctx)
	}
	log.Info("stopped")
	return nil
}

func (c *daemonCommand) logger(out io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{}
	if c.Verbose {
		options.Level = slog.LevelDebug
	}
	if c.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(out, options))
	}
	return slog.New(slog.NewTextHandler(out, options))
}

// routes keeps /metrics from whoever a proxy lets in to the consumers' pages.
func routes(daemon *jobs.Daemon, token string, log *slog.Logger) (public, operator http.Handler) {
	metrics := metricsHandler(daemon.Service)
	pages := console.Handler(console.Options{Service: daemon.Service, Log: log, Explain: func(out io.Writer, e jobs.Explanation) { (&app{out: out}).explain(e) }})
	open, guarded := http.NewServeMux(), http.NewServeMux()
	guarded.Handle("/", pages)
	guarded.Handle("GET /metrics", metrics)
	byToken := console.Guard(token, guarded)

	open.Handle("/", cabinet.Handler(func() cabinet.Backend { return daemon.Service().Cabinet() }, log))
	open.HandleFunc("GET /metrics", func(w http.ResponseWriter, r *http.Request) {
		if web.Local(r) {
			metrics.ServeHTTP(w, r)
		} else {
			byToken.ServeHTTP(w, r)
		}
	})
	open.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	open.HandleFunc("GET /readyz", func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), 3*time.Second)
		defer cancel()
		if daemon.Service().Ready(ctx) != nil {
			http.Error(w, "the database does not answer, or has lost its data", http.StatusServiceUnavailable)
			return
		}
		fmt.Fprintln(w, "ok")
	})
	return open, withDesk(daemon, byToken, log)
}

// withDesk adds the desk and the HTTP interface, which have their own sign-in. Once there are accounts, a browser that asks for the bare address is sent there.
func withDesk(daemon *jobs.Daemon, byToken http.Handler, log *slog.Logger) http.Handler {
	all := http.NewServeMux()
	all.Handle(deskPath, daemon.Desk(log))
	all.Handle(apiPath, daemon.API(log))
	all.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		if r.RequestURI == "/" && r.Header.Get("Authorization") == "" && strings.Contains(r.Header.Get("Accept"), "text/html") {
			if accounts, err := daemon.Service().Accounts(r.Context()); err == nil && len(accounts) > 0 {
				http.Redirect(w, r, deskPath, http.StatusSeeOther)
				return
			}
		}
		byToken.ServeHTTP(w, r)
	})
	return all
}

// serve gives up a default address that is taken, so that a second daemon on one machine still does its work.
func serve(ctx context.Context, listen configs.Listener, handler http.Handler, log *slog.Logger) (stop func(), err error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", listen.Address)
	if err != nil && listen.Stated {
		return nil, fmt.Errorf("%w; free the address, or change it under http in config.yaml", err)
	}
	if err != nil {
		log.Warn("the default address is taken; set another under http in config.yaml", "error", err)
		return func() {}, nil
	}
	server := &http.Server{
		Handler: handler, ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn), MaxHeaderBytes: 32 << 10,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, WriteTimeout: 2 * time.Minute, IdleTimeout: time.Minute,
	}
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			log.Error("the server stopped", "error", err)
		}
	}()
	log.Info("listening", "address", "http://"+listener.Addr().String())
	return func() {
		ending, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
		defer cancel()
		if server.Shutdown(ending) != nil {
			_ = server.Close() // requests that outlast the grace are cut
		}
	}, nil
}
