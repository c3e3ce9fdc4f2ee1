package lp_test

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"math"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
)

func TestChangeSurvivesEncoding(t *testing.T) {
	var decoded lp.Change // shared, so that leftovers of the change before would show
	for seed := range 40 {
		r := lptest.Rand(seed)
		model, _ := lptest.Model(r, lptest.AnyShape(seed, r))
		changes := []*lp.Change{{Name: "bad", Invalid: "line 3: unknown row"}, {Name: "nothing"}}
		for _, kind := range lptest.Kinds() {
			changes = append(changes, lptest.Change(r, model, kind))
		}
		full := lptest.Change(r, model, lptest.Mixed)
		full.Main, full.Investment, full.FixedCost, full.Weight = full.Columns[0].Name, 1, 2, 3
		full.Relatives = []lp.Relative{{Target: lp.TargetLower, Count: 1, Rule: lp.Unchanged()}}
		for _, change := range append([]*lp.Change{full}, changes...) {
			data := change.Append(nil)
			for size := range data {
				if decoded.Decode(change.Name, data[:size]) == nil {
					t.Fatalf("%s: %d of %d bytes were accepted", change.Name, size, len(data))
				}
			}
			if err := decoded.Decode(change.Name, data); err != nil {
				t.Fatal(err)
			}
			if got, want := fmt.Sprint(decoded), fmt.Sprint(*change); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}

// Databases hold these bytes, so they must mean the same in every release.
func TestStoredChangesKeepTheirMeaning(t *testing.T) {
	const one, two = "000000000000f03f", "0000000000000040"
	entries := []lp.Entry{{Index: 300, Value: 2}}
	for stored, change := range map[string]lp.Change{
		"0000" + one + "01ac02" + two:                    {Name: "a", Columns: []lp.Column{{Name: "a", Cost: 1, Upper: math.Inf(1), Entries: entries}}},
		"04" + "00" + one + two + one + "01000000000000": {Name: "a", Investment: 1, FixedCost: 2, Weight: 1},
		"0301030001" + two + one + "01000000000106" + one + two + "00": {
			Name: "a", Bounds: []lp.Bounds{{Column: 6, Lower: 1, Upper: 2}},
			Relatives: []lp.Relative{{Target: lp.TargetUpper, Count: 1, Rule: lp.Rule{Times: 2, Plus: 1}}},
		},
		"02026e6f": {Name: "a", Invalid: "no"},
		"01" + "01016203" + one + one + two + "00" + "010172" + one + two + "01ac02" + two + "0104" + one + "0105" + two +
			"0106" + one + two + "010708" + one: {
			Name:         "a",
			Columns:      []lp.Column{{Name: "b", Cost: 1, Lower: 1, Upper: 2}},
			Rows:         []lp.Row{{Name: "r", Lower: 1, Upper: 2, Entries: entries}},
			Costs:        []lp.Entry{{Index: 4, Value: 1}},
			RHS:          []lp.Entry{{Index: 5, Value: 2}},
			Bounds:       []lp.Bounds{{Column: 6, Lower: 1, Upper: 2}},
			Coefficients: []lp.Coefficient{{Row: 7, Column: 8, Value: 1}},
		},
	} {
		if got := hex.EncodeToString(change.Append(nil)); got != stored {
			t.Errorf("%v is encoded as %s, not %s", change, got, stored)
		}
	}
}

func TestRelativesAreAPrefixThatMustFit(t *testing.T) {
	change := lp.Change{Costs: []lp.Entry{{Index: 4, Value: 1}}}
	formatOne := change.Append(nil)
	change.Relatives = []lp.Relative{{Target: lp.TargetCost, Count: 1, Rule: lp.Rule{Times: 2}}}
	for _, data := range [][]byte{formatOne, change.Append(nil)} {
		if got := lp.Absolute(data); !bytes.Equal(got, formatOne) {
			t.Errorf("got %x, want %x", got, formatOne)
		}
	}
	for _, stray := range []lp.Relative{{Target: lp.TargetCost, First: 1, Count: 1}, {Target: lp.TargetRHS, Count: 1}, {Target: 9}} {
		change.Relatives[0] = stray
		if new(lp.Change).Decode("a", change.Append(nil)) == nil {
			t.Errorf("%+v was accepted", stray)
		}
	}
}

func FuzzDecodeChange(f *testing.F) {
	r := lptest.Rand(1)
	model, _ := lptest.Model(r, lptest.AnyShape(1, r))
	for _, kind := range lptest.Kinds() {
		f.Add(lptest.Change(r, model, kind).Append(nil))
	}
	f.Add([]byte("\x01\xff\xff\xff\xff\x07"))
	f.Fuzz(func(t *testing.T, data []byte) {
		var first, second lp.Change
		if first.Decode("a", data) != nil {
			return
		}
		encoded := first.Append(nil)
		if err := second.Decode("a", encoded); err != nil || !bytes.Equal(second.Append(nil), encoded) {
			t.Fatalf("%v came back as %v: %v", first, second, err)
		}
	})
}
