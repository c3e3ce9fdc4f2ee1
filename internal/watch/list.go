// Package watch reads chosen values off an optimal plan: levels of columns, activities
// and prices of rows, and measures, which are weighted sums of levels.
package watch

import (
	"fmt"

	"lpscreen/internal/lp"
)

const (
	// MaxItems is the most values that a study may watch.
	MaxItems = 100_000
	// MaxStoredValues is the most watched values that a stored batch may hold over all its results.
	MaxStoredValues = 50_000_000
)

// Kind tells what is watched.
type Kind uint8

// The numbers of the kinds are stored with batches.
const (
	Column  Kind = iota // the level of a column
	Row                 // the activity of a row
	Price               // the dual of a row
	Measure             // a weighted sum of levels
)

// String returns the word for the kind in keys and in SQL.
func (k Kind) String() string { return [...]string{"column", "row", "price", "measure"}[k] }

// Item is one watched value, resolved against a base.
type Item struct {
	Kind  Kind
	Name  string
	Index int32      // of the column or row
	Terms []lp.Entry // of a measure, by column
}

// Key returns the item's name in results: "column:NAME", "row:NAME", "price:NAME" or the name of a measure.
func (i Item) Key() string {
	if i.Kind == Measure {
		return i.Name
	}
	return i.Kind.String() + ":" + i.Name
}

// List is all that a study watches, in the order of the results. Its keys are distinct.
type List []Item

// Keys returns the key of each item.
func (l List) Keys() []string {
	keys := make([]string, len(l))
	for k, item := range l {
		keys[k] = item.Key()
	}
	return keys
}

// CheckBatch refuses a batch with so many results that it would store more than MaxStoredValues.
func (l List) CheckBatch(results int) error {
	if values := int64(len(l)) * int64(results); values > MaxStoredValues {
		return fmt.Errorf("%d watched values for each of %d results make %d, and a batch holds at most %d: watch fewer, sum them with --measures, or split the batch",
			len(l), results, values, MaxStoredValues)
	}
	return nil
}
