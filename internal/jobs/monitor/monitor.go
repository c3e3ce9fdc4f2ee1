// Package monitor serves a worker's /metrics and /healthz. It stands apart from package
// jobs so that only the worker program carries the Prometheus library.
package monitor

import (
	"fmt"
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"lpscreen/internal/jobs"
)

// Handler answers /metrics and /healthz.
func Handler(worker *jobs.Worker) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		prometheus.CollectorFunc(func(metrics chan<- prometheus.Metric) { collect(worker, metrics) }),
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		if err := worker.Health(); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		fmt.Fprintln(w, "ok")
	})
	return mux
}

func collect(worker *jobs.Worker, metrics chan<- prometheus.Metric) {
	stats, healthy := worker.Stats(), 0.0
	if worker.Health() == nil {
		healthy = 1
	}
	const counter, gauge = prometheus.CounterValue, prometheus.GaugeValue
	for _, m := range []struct {
		name, help string
		kind       prometheus.ValueType
		value      float64
	}{
		{"healthy", "1 while the worker is in touch with both servers.", gauge, healthy},
		{"screening_seconds_total", "Time spent on the candidates whose results were stored.", counter, stats.Seconds},
		{"tasks_total", "Tasks claimed.", counter, float64(stats.Tasks)},
		{"tasks_active", "Tasks held now.", gauge, float64(stats.ActiveTasks)},
		{"tasks_reclaimed_total", "Tasks taken back from workers whose lease ran out.", counter, float64(stats.Reclaimed)},
		{"base_loads_total", "Bases fetched from Postgres.", counter, float64(stats.BaseLoads)},
		{"base_cache_bytes", "Estimated size of the cached bases.", gauge, float64(stats.CacheBytes)},
		{"ticks_total", "Ticks of schedules that made a batch.", counter, float64(stats.Ticks)},
		{"ticks_failed_total", "Ticks of schedules that failed.", counter, float64(stats.FailedTicks)},
	} {
		metrics <- prometheus.MustNewConstMetric(prometheus.NewDesc("lpscreen_"+m.name, m.help, nil, nil), m.kind, m.value)
	}
	results := prometheus.NewDesc("lpscreen_results_total", "Results stored.", []string{"status", "branch"}, nil)
	for outcome, count := range stats.Results {
		metrics <- prometheus.MustNewConstMetric(results, counter, float64(count), string(outcome.Status), string(outcome.Branch))
	}
}
