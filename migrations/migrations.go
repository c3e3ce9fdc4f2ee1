// Package migrations embeds the numbered SQL files that build the schema lpscreen.
//
// A released file never changes: a new need gets a new file. A view may gain
// columns at its end, by CREATE OR REPLACE, which keeps users' grants and views.
package migrations

import "embed"

// Files holds the migrations. Each is plain SQL, and its name begins with its number.
//
//go:embed *.sql
var Files embed.FS

// Latest is the number of the last migration.
const Latest = 3
