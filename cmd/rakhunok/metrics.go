package main

import (
	"context"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"rakhunok/jobs"
	"rakhunok/sql"
)

var (
	lastSuccess = prometheus.NewDesc("rakhunok_job_last_success_timestamp_seconds", "When the job last finished without failing; 0 if never.", []string{"job"}, nil)
	lastFailed  = prometheus.NewDesc("rakhunok_job_last_run_failed", "1 if the job's last run failed.", []string{"job"}, nil)
	holds       = prometheus.NewDesc("rakhunok_holds", "Contract-months that are held.", nil, nil)
	queued      = prometheus.NewDesc("rakhunok_notices_queued", "Notices that wait to be sent.", nil, nil)
	queueAge    = prometheus.NewDesc("rakhunok_notice_queue_age_seconds", "The age of the oldest queued notice.", nil, nil)
	inTrouble   = prometheus.NewDesc("rakhunok_notices_in_trouble", "Notices whose last attempt failed.", nil, nil)
	unmatched   = prometheus.NewDesc("rakhunok_payments_unmatched", "Payments that wait for the operator.", nil, nil)
)

// vitals reads the database at each scrape, so every daemon shows the whole installation.
type vitals func() *jobs.Service

func metricsHandler(service func() *jobs.Service) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(vitals(service), &findingCounts{service: service}, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
}

func (vitals) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range []*prometheus.Desc{lastSuccess, lastFailed, holds, queued, queueAge, inTrouble, unmatched} {
		out <- desc
	}
}

func (service vitals) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	v, err := service().Vitals(ctx)
	if err != nil {
		out <- prometheus.NewInvalidMetric(holds, err)
		return
	}
	gauge := func(desc *prometheus.Desc, value int64, labels ...string) {
		out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, float64(value), labels...)
	}
	for _, job := range v.Jobs {
		var failed int64
		if job.Last != nil && job.Last.Outcome == sql.Broke {
			failed = 1
		}
		gauge(lastSuccess, max(job.LastSuccess.Unix(), 0), string(job.Job))
		gauge(lastFailed, failed, string(job.Job))
	}
	gauge(holds, int64(len(v.Holds)))
	gauge(queued, int64(v.Queued))
	gauge(queueAge, int64(v.QueueAge/time.Second))
	gauge(inTrouble, int64(v.InTrouble))
	gauge(unmatched, int64(v.Unassigned))
}
