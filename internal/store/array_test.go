package store

import (
	"bytes"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"lpscreen/internal/sensitivity"
)

// objectives returns results of which every third has no objective.
func objectives(count int) []sensitivity.Result {
	results := make([]sensitivity.Result, count)
	for k := range results {
		if k%3 > 0 {
			results[k].Objective = sensitivity.Some(float64(k) / 7)
		}
	}
	return results
}

var ownEncoding = floatColumn(func(r *result) optFloat { return r.Objective })

func libraryEncoding(types *pgtype.Map, results []sensitivity.Result) ([]byte, error) {
	values := make(pgtype.FlatArray[pgtype.Float8], len(results))
	for k := range results {
		values[k] = pgtype.Float8{Float64: results[k].Objective.Value, Valid: results[k].Objective.Valid}
	}
	return types.Encode(pgtype.Float8ArrayOID, pgx.BinaryFormatCode, values, nil)
}

// TestEveryFieldOfAResultComesBack checks the other types, against the server.
func TestArraysHaveTheBytesOfTheLibrary(t *testing.T) {
	results := objectives(10)
	want, err := libraryEncoding(pgtype.NewMap(), results)
	if got := ownEncoding(results); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got  %x\nwant %x, %v", got, want, err)
	}
}

// BenchmarkArray encodes one field of a thousand results. A result has 17 fields.
func BenchmarkArray(b *testing.B) {
	results, types := objectives(1000), pgtype.NewMap()
	b.Run("own", func(b *testing.B) {
		for b.Loop() {
			ownEncoding(results)
		}
	})
	b.Run("pgx", func(b *testing.B) {
		for b.Loop() {
			if _, err := libraryEncoding(types, results); err != nil {
				b.Fatal(err)
			}
		}
	})
}
