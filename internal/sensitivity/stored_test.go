package sensitivity_test

import (
	"compress/gzip"
	"encoding/hex"
	"errors"
	"os"
	"reflect"
	"slices"
	"testing"

	"lpscreen/internal/basefile"
	"lpscreen/internal/lp"
	"lpscreen/internal/lp/lptest"
	"lpscreen/internal/sensitivity"
)

func TestAStoredBaseGivesTheSameResults(t *testing.T) {
	for seed := range 16 {
		r := lptest.Rand(seed)
		model, _ := lptest.Model(r, lptest.AnyShape(seed, r))
		base, err := sensitivity.NewBase(t.Context(), model, sensitivity.BaseOptions{Vertex: seed%3 == 0, Path: seed%5 < 2})
		if err != nil {
			t.Fatal(err)
		}
		outline, starts, err := basefile.Encode(base)
		if err != nil {
			t.Fatal(err)
		}
		restored, err := basefile.Decode(outline, starts)
		if err != nil {
			t.Fatal(err)
		}
		alone, err := basefile.DecodeOutline(outline)
		if err != nil {
			t.Fatal(err)
		}
		changes := someChanges(r, model, 2)
		for _, change := range changes {
			if got, want := alone.ExpectedWork(change, sensitivity.Options{}), base.ExpectedWork(change, sensitivity.Options{}); got != want {
				t.Fatalf("seed %d: the outline expects %v of work, and the base %v", seed, got, want)
			}
		}
		for _, method := range methods {
			if !reflect.DeepEqual(screenAll(t, restored, method, 1, changes), screenAll(t, base, method, 1, changes)) {
				t.Fatalf("seed %d, %s: the results differ", seed, method)
			}
		}
	}
}

// Such a base has no iterates of its core until a candidate needs them, or it is stored.
func TestACondensedBaseServesEveryMethod(t *testing.T) {
	r := lptest.Rand(5)
	model, _ := lptest.Model(r, lptest.Shape{Rows: 600, Cols: 900, Degenerate: true})
	base := newBase(t, model)
	if !base.Condensed() || !base.Solution.Partition.Confirmed {
		t.Fatalf("condensed: %t, with a confirmed partition: %t", base.Condensed(), base.Solution.Partition.Confirmed)
	}
	whole, err := sensitivity.NewBase(t.Context(), model, sensitivity.BaseOptions{Vertex: true, Path: true})
	if err != nil {
		t.Fatal(err)
	}
	outline, starts, err := basefile.Encode(whole)
	if err != nil {
		t.Fatal(err)
	}
	restored, err := basefile.Decode(outline, starts)
	if err != nil {
		t.Fatal(err)
	}
	changes, branches := someChanges(r, model, 1), map[sensitivity.Branch]int{}
	want := screenAll(t, base, sensitivity.Cold, 1, changes)
	for _, method := range []sensitivity.Method{sensitivity.Auto, sensitivity.Interior, sensitivity.Paper} {
		results := screenAll(t, base, method, 2, changes)
		for k, got := range results {
			if branches[got.Branch]++; got.Status == lp.Failed || got.Status != want[k].Status || !near(got.Objective.Value, want[k].Objective.Value) {
				t.Errorf("%s, change %d: got %+v, want %+v", method, k, got, want[k])
			}
		}
		if !reflect.DeepEqual(screenAll(t, restored, method, 1, changes), results) {
			t.Errorf("%s: the stored base gives other results", method)
		}
	}
	if branches[sensitivity.Pivot] == 0 || branches[sensitivity.WarmStart] == 0 || branches[sensitivity.DualShift]+branches[sensitivity.PrimalShift] == 0 {
		t.Errorf("the changes cover only %v", branches)
	}
}

func formatOneModel() *lp.Model {
	model, _ := lptest.Model(lptest.Rand(6), lptest.Shape{Rows: 8, Cols: 14, Maximize: true, Degenerate: true, General: true})
	model.ObjectiveName, model.Warnings = "profit", []string{"a warning"}
	return model
}

// The files were written by the release that introduced format 1, and are never rewritten.
func TestFormatOneStillOpensWhole(t *testing.T) {
	outline, outlineErr := os.ReadFile("../basefile/testdata/format-1.outline")
	starts, startsErr := os.ReadFile("../basefile/testdata/format-1.starts")
	if err := errors.Join(outlineErr, startsErr); err != nil {
		t.Fatal(err)
	}
	base, err := basefile.Decode(outline, starts)
	if err != nil {
		t.Fatal(err)
	}
	model := formatOneModel()
	fresh := newBase(t, model).Solution
	if got := base.Solution; !reflect.DeepEqual(base.Model, model) || !reflect.DeepEqual(got.Partition, fresh.Partition) || !near(got.Objective, fresh.Objective) || got.Iterations == 0 {
		t.Fatalf("read %+v with %+v", base.Model, got)
	}
	if sum := basefile.Fingerprint(model); hex.EncodeToString(sum[:8]) != "9db340a68627bdfc" {
		t.Errorf("the fingerprint is now %x, so stored bases would count as changed", sum[:8])
	}
	changes, warm := someChanges(lptest.Rand(1), model, 4), 0
	for _, method := range methods {
		for k, got := range screenAll(t, base, method, 1, changes) {
			if status, objective := reference(t, model, changes[k]); got.Status != status || status == lp.Optimal && !near(got.Objective.Value, objective) {
				t.Fatalf("%s, change %d: got %+v, want %s %v", method, k, got, status, objective)
			}
			if got.Branch == sensitivity.WarmStart && method == sensitivity.Interior {
				warm++
			}
		}
	}
	if warm == 0 {
		t.Error("the stored iterates served no warm start")
	}

	newer, damaged := slices.Clone(outline), slices.Clone(starts)
	newer[4] = basefile.Version + 1
	damaged[len(starts)/2]++
	if _, err := basefile.Decode(newer, starts); !errors.Is(err, basefile.ErrNewerFormat) {
		t.Errorf("a newer format gives %v", err)
	}
	for _, bad := range [][]byte{damaged, starts[:len(starts)-1], outline, nil} {
		if _, err := basefile.Decode(outline, bad); err == nil {
			t.Error("a damaged base opens")
		}
	}
}

func formatTwoModel() *lp.Model { return lptest.Padded(formatOneModel(), true) }

// The file was written by the release that introduced format 2, and is never rewritten. Its starts belong to a presolved core.
func TestFormatTwoStillOpensWhole(t *testing.T) {
	file, err := os.Open("../basefile/testdata/format-2.base.gz")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	base, err := basefile.ReadFile(unpacked)
	if err != nil {
		t.Fatal(err)
	}
	model := formatTwoModel()
	if got, fresh := base.Solution, newBase(t, model).Solution; !reflect.DeepEqual(base.Model, model) || !reflect.DeepEqual(got.Partition, fresh.Partition) || !near(got.Objective, fresh.Objective) {
		t.Fatalf("read %+v", got)
	}
	changes := someChanges(lptest.Rand(1), model, 1)
	for _, method := range methods {
		for k, got := range screenAll(t, base, method, 1, changes) {
			if status, objective := reference(t, model, changes[k]); got.Status != status || status == lp.Optimal && !near(got.Objective.Value, objective) {
				t.Fatalf("%s, change %d: got %+v, want %s %v", method, k, got, status, objective)
			}
		}
	}
}

func TestFingerprintFollowsTheContent(t *testing.T) {
	want := basefile.Fingerprint(workshop())
	for name, c := range map[string]struct {
		edit func(*lp.Model)
		same bool
	}{
		"the model's name": {func(m *lp.Model) { m.Name = "other" }, true},
		"the order in a column": {func(m *lp.Model) {
			slices.Reverse(m.A.Index[:2])
			slices.Reverse(m.A.Value[:2])
		}, true},
		"the sense":     {func(m *lp.Model) { m.Maximize = false }, false},
		"a coefficient": {func(m *lp.Model) { m.A.Value[3] = 2 }, false},
		"a bound":       {func(m *lp.Model) { m.ColUpper[1] = 2 }, false},
		"a row's name":  {func(m *lp.Model) { m.RowNames[1] = "work" }, false},
	} {
		model := workshop()
		c.edit(model)
		if same := basefile.Fingerprint(model) == want; same != c.same {
			t.Errorf("%s: same = %v", name, same)
		}
	}
}
