// Package testserver runs private, throw-away Postgres, Redis and PgBouncer servers on
// loopback, for tests, benchmarks and the demonstration. It works as root or
// not, on Unix systems. However the calling process ends, its servers end too
// and their files are removed.
package testserver

import (
	"sync"
	"testing"
)

// Durability chooses whether a server waits for the disk.
type Durability bool

const (
	// Fast is for tests: Postgres skips fsync, and Redis stores nothing.
	Fast Durability = false
	// Durable is as in production: Postgres syncs, and Redis keeps an append-only file.
	Durable Durability = true
)

// sharedPostgres is never closed: its janitor removes it when the process ends.
var sharedPostgres = sync.OnceValues(func() (*Postgres, error) { return StartPostgres(Fast) })

// Database returns the URL of a fresh, empty database, on a server that all tests
// of the process share.
func Database(tb testing.TB) string {
	tb.Helper()
	server, err := sharedPostgres()
	if err != nil {
		tb.Fatal(err)
	}
	url, err := server.NewDatabase()
	if err != nil {
		tb.Fatal(err)
	}
	return url
}

// NewPostgres starts a server for one test, which may stop and restart it.
func NewPostgres(tb testing.TB) *Postgres {
	tb.Helper()
	return forTest(tb, StartPostgres)
}

// NewRedis starts a server for one test, which may stop, restart, flush or fill it.
func NewRedis(tb testing.TB) *Redis {
	tb.Helper()
	return forTest(tb, StartRedis)
}

func forTest[Server interface{ Close() error }](tb testing.TB, start func(Durability) (Server, error)) Server {
	tb.Helper()
	server, err := start(Fast)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		if err := server.Close(); err != nil {
			tb.Error(err)
		}
	})
	return server
}
