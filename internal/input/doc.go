// Package input reads models (MPS and the CPLEX LP format) and candidates (CSV,
// JSON Lines, workbooks and tables). docs/input.md and docs/scenarios.md define
// what it accepts.
//
// Every file takes the same way in: decompression (stream.go), then decoding and
// line ends (lines.go, encoding.go). Both model readers fill a modelBuilder. Every
// layout of candidates is turned into edits (edit.go), which are grouped by
// candidate in bounded memory (group.go), checked and made into changes
// (assemble.go), and kept in a spool until they are asked for.
//
// Nothing here is prepared when the program starts, and buffers begin small,
// because on a small model the whole run takes only milliseconds.
package input
