// Package endtoend holds only tests. They build enqueue and worker, run them as processes
// against private Postgres and Redis servers, and break each of these in turn.
//
// A test waits for a line in a log or a state in the database, never for a length of time.
// It also holds if a busy machine makes a lease run out that it did not mean to.
package endtoend
