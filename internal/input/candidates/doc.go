// Package candidates reads candidates, scenarios, cases and measures from CSV, JSON,
// workbooks and database tables. docs/input.md and docs/scenarios.md define what it accepts.
//
// Every layout is reduced to edits (edit.go), each one fact about one candidate. They
// are grouped by candidate in bounded memory (collect.go), checked and made into
// changes (assemble.go), and kept in a spool until they are asked for.
package candidates
