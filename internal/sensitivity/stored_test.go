package sensitivity_test

import (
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
