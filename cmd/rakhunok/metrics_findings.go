package main

import (
	"context"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"rakhunok/jobs"
)

var findings = prometheus.NewDesc("rakhunok_findings", "What status lists as needing a look.", []string{"kind"}, nil)

const (
	// Counting takes as long as status does, so a scrape waits only briefly, and else gets the counts from before.
	countingWait = 2 * time.Second
	// restAfterCounting keeps scrapes from taking more than a twentieth of the time.
	restAfterCounting = 20
	countingLimit     = 5 * time.Minute
)

type findingCounts struct {
	service func() *jobs.Service

	mutex    sync.Mutex
	counts   map[string]int // nil while they are not known
	counting chan struct{}  // closed when the newest count has ended
	restsTo  time.Time
}

func (*findingCounts) Describe(out chan<- *prometheus.Desc) { out <- findings }

func (f *findingCounts) Collect(out chan<- prometheus.Metric) {
	select {
	case <-f.startCounting():
	case <-time.After(countingWait):
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for kind, count := range f.counts {
		out <- prometheus.MustNewConstMetric(findings, prometheus.GaugeValue, float64(count), kind)
	}
}

func (f *findingCounts) startCounting() <-chan struct{} {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if now := time.Now(); now.After(f.restsTo) {
		f.counting, f.restsTo = make(chan struct{}), now.Add(countingLimit)
		go f.count(now, f.counting)
	}
	return f.counting
}

func (f *findingCounts) count(started time.Time, done chan<- struct{}) {
	defer close(done)
	ctx, cancel := context.WithTimeout(context.Background(), countingLimit)
	defer cancel()
	var counts map[string]int
	defer func() {
		_ = recover() // as the server does for a handler: a fault in a gauge must not stop the billing
		f.mutex.Lock()
		defer f.mutex.Unlock()
		f.counts, f.restsTo = counts, time.Now().Add(restAfterCounting*time.Since(started))
	}()
	if lists, err := f.service().Concerns(ctx); err == nil { // the other gauges report a database that fails
		counts = map[string]int{}
		for _, list := range lists {
			counts[string(list.Kind)] = len(list.Items)
		}
	}
}
