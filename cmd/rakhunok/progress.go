package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress draws a bar on a terminal, once the work has lasted long enough to need one.
type progress struct {
	terminal *os.File // nil when stderr is not one
	from     time.Time
	bar      *progressbar.ProgressBar
}

func (a *app) newProgress() *progress {
	p := &progress{from: time.Now().Add(500 * time.Millisecond)}
	if file, ok := a.errOut.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.terminal = file
	}
	return p
}

func (p *progress) report(what string, done, total int) {
	if p.terminal == nil || time.Now().Before(p.from) {
		return
	}
	if p.bar == nil || p.bar.GetMax() != total {
		p.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetDescription(what),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetPredictTime(false), progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set(done) // a bar that cannot be drawn is no reason to stop
	if done == total {
		p.bar = nil
	}
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
