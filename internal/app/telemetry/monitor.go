package telemetry

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"fairmile/internal/jobs"
	"fairmile/internal/store"
)

// probeTimeout is how long the database gets to answer a probe or a scrape.
const probeTimeout = 3 * time.Second

// Monitor keeps one process's metrics.
type Monitor struct {
	db             *store.DB
	log            *slog.Logger
	registry       *prometheus.Registry
	requests, jobs *prometheus.HistogramVec
}

// NewMonitor watches this process and its database. cacheHits counts what the cache has saved the process.
func NewMonitor(db *store.DB, log *slog.Logger, version string, cacheHits func() int64) *Monitor {
	m := &Monitor{db: db, log: log, registry: prometheus.NewRegistry()}
	m.registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), vitals{m})

	with := promauto.With(m.registry)
	with.NewGauge(prometheus.GaugeOpts{
		Name: "fairmile_build_info", Help: "The version of this process.", ConstLabels: prometheus.Labels{"version": version},
	}).Set(1)
	m.requests = with.NewHistogramVec(prometheus.HistogramOpts{
		Name: "fairmile_http_request_duration_seconds", Help: "Requests that this process answered.",
		Buckets: []float64{0.005, 0.025, 0.1, 0.25, 1, 5, 30},
	}, []string{"route", "status"})
	m.jobs = with.NewHistogramVec(prometheus.HistogramOpts{
		Name: "fairmile_job_duration_seconds", Help: "Attempts at jobs by this process.",
		Buckets: []float64{0.1, 0.5, 2, 10, 60, 600},
	}, []string{"kind", "outcome"})
	with.NewCounterFunc(prometheus.CounterOpts{
		Name: "fairmile_cache_hits_total", Help: "Coalition costs that the cache saved this process.",
	}, func() float64 { return float64(cacheHits()) })
	with.NewCounterFunc(prometheus.CounterOpts{
		Name: "fairmile_database_wait_seconds_total", Help: "Time that this process spent waiting for a free connection.",
	}, func() float64 { return db.Pool().Stat().EmptyAcquireWaitTime().Seconds() })
	return m
}

// CountJob is a worker's [jobs.WorkerConfig.Observe].
func (m *Monitor) CountJob(attempt jobs.Attempt) {
	m.jobs.WithLabelValues(attempt.Kind, attempt.Outcome).Observe(attempt.Took.Seconds())
}

// Probes answers /healthz, /readyz and /metrics. They need no token, and tell nothing of any customer.
func (m *Monitor) Probes() *http.ServeMux {
	const scrapesAtOnce = 4
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{MaxRequestsInFlight: scrapesAtOnce}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	mux.HandleFunc("GET /readyz", func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), probeTimeout)
		defer cancel()
		if err := m.db.Ready(ctx); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		fmt.Fprintln(w, "ok")
	})
	return mux
}
