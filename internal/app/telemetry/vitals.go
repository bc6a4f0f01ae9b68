package telemetry

import (
	"context"

	"github.com/prometheus/client_golang/prometheus"

	"fairmile/internal/jobs"
)

// vitals reads the state of the service from the database at each scrape, so that
// any process can report on work that another did, and a restart forgets nothing.
type vitals struct{ *Monitor }

// Describe names nothing, which lets the metrics come and go with the database.
func (vitals) Describe(chan<- *prometheus.Desc) {}

func (c vitals) Collect(metrics chan<- prometheus.Metric) {
	gauge := func(name, help string, value float64, labels prometheus.Labels) {
		metrics <- prometheus.MustNewConstMetric(prometheus.NewDesc("fairmile_"+name, help, nil, labels), prometheus.GaugeValue, value)
	}
	ctx, cancel := context.WithTimeout(context.Background(), probeTimeout)
	defer cancel()
	const upHelp = "Whether the database answered this scrape."
	v, err := c.db.Vitals(ctx, jobs.Queues())
	if err != nil {
		c.log.Warn("couldn't read the metrics of the database", "error", err)
		gauge("database_up", upHelp, 0, nil)
		return
	}
	gauge("database_up", upHelp, 1, nil)
	gauge("database_bytes", "The size of the database, with the cache.", float64(v.DatabaseBytes), nil)
	gauge("cache_bytes", "The size of the cache's table.", float64(v.CacheBytes), nil)
	gauge("runs_running", "Runs that haven't ended.", float64(v.Running), nil)
	for _, q := range v.Queues {
		for state, jobs := range map[string]int{"waiting": q.Waiting, "running": q.Running} {
			gauge("queue_depth", "Unfinished jobs.", float64(jobs), prometheus.Labels{"queue": q.Queue, "state": state})
		}
		gauge("queue_oldest_job_age_seconds", "The age of the oldest unfinished job.", q.Oldest.Seconds(), prometheus.Labels{"queue": q.Queue})
	}
	if v.SinceSuccess != nil {
		gauge("last_successful_run_age_seconds", "Time since a run last finished with every route allocated.", v.SinceSuccess.Seconds(), nil)
	}
	if run := v.LastRun; run != nil {
		gauge("last_run_duration_seconds", "How long the run that finished last took.", run.EndedAt.Sub(run.CreatedAt).Seconds(), nil)
		gauge("last_run_routes", "Its routes.", float64(run.Routes), nil)
		gauge("last_run_failed_routes", "Its routes that failed.", float64(run.RoutesFailed), nil)
		gauge("last_run_reused_routes", "Its routes that the cache served whole.", float64(run.RoutesReused), nil)
		gauge("last_run_cache_hits", "Coalition costs that the cache saved it.", float64(run.CacheHits), nil)
	}
}
