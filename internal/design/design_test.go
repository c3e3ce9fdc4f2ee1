package design_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"lpscreen/internal/design"
	"lpscreen/internal/input/candidates"
	modelfile "lpscreen/internal/input/model"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

func power() *lp.Model {
	model, err := modelfile.Read("power.lp", strings.NewReader("min\n cost: 3 coal_a + 4 coal_b + 5 gas\nst\n demand: coal_a + coal_b + gas >= 10\nend\n"))
	if err != nil {
		panic(err)
	}
	return model
}

func file(name, content string) design.File { return design.File{Name: name, Data: []byte(content)} }

func ExampleSource_Resolve() {
	source := design.Source{
		Watch:    []string{"coal*", "price:demand"},
		Measures: file("measures.csv", "measure,coal*,gas\nco2,0.9,0.4\n"),
		Cases:    file("cases.jsonl", `{"name": "cold winter", "weight": 2, "rhs": {"demand": {"times": 1.5}}}`),
	}
	study, _, err := source.Resolve(context.Background(), power(), candidates.Options{})
	fmt.Println(study.Watch.Keys(), study.Cases[0].RHS, err)
	// Output: [column:coal_a column:coal_b price:demand co2] [{0 15}] <nil>
}

// Schedules have stored this form.
func TestTheStoredSourceKeepsItsKeys(t *testing.T) {
	data, err := json.Marshal(design.Source{Watch: []string{"gas"}, Measures: file("m", "x"), Cases: file("c", "y")})
	if want := `{"watch":["gas"],"measures":{"name":"m","data":"eA=="},"cases":{"name":"c","data":"eQ=="}}`; string(data) != want {
		t.Errorf("got %s (%v), want %s", data, err, want)
	}
}

func TestFaultsAreBadInputEvenWhereCandidatesMayBeSkipped(t *testing.T) {
	for cause, source := range map[string]design.Source{
		`--watch "gaz": unknown column or row "gaz"; did you mean "gas"?`: {Watch: []string{"oil", "gaz"}},
		`--watch "cost": that is the objective`:                           {Watch: []string{"cost"}},
		`m.csv, line 2: `:                                                 {Measures: file("m.csv", "measure,column,value\nco2,oil*,1\n")},
		`c.jsonl, line 2: `:                                               {Cases: file("c.jsonl", "{\"name\": \"a\"}\n{\"name\": \"b\", \"costs\": {\"oil\": 1}}")},
		`empty.csv`:                                                       {Cases: file("empty.csv", "")},
	} {
		_, _, err := source.Resolve(t.Context(), power(), candidates.Options{SkipInvalid: true})
		if _, ok := errors.AsType[*text.Error](err); !ok || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %s", err, cause)
		}
	}
}

func TestValuesTimesCasesAreLimited(t *testing.T) {
	var measures, cases strings.Builder
	for k := range 1000 {
		fmt.Fprintf(&measures, "{\"name\": \"m%d\", \"coefficients\": {\"gas\": 1}}\n", k)
		fmt.Fprintf(&cases, "{\"name\": \"c%d\"}\n", k)
	}
	source := design.Source{Measures: file("m.jsonl", measures.String()), Cases: file("c.jsonl", cases.String())}
	_, _, at := source.Resolve(t.Context(), power(), candidates.Options{})
	source.Watch = []string{"gas"}
	if _, _, past := source.Resolve(t.Context(), power(), candidates.Options{}); at != nil || past == nil {
		t.Errorf("at the limit: %v; past it: %v", at, past)
	}
}

func TestAWatchFileIsReadAsPeopleSaveIt(t *testing.T) {
	for _, content := range []string{"a b\ngäs", "\ufeffa b \r\n\r\n gäs\r\n", "a b\rg\xe4s\r", "\xff\xfea\x00 \x00b\x00\n\x00g\x00\xe4\x00s\x00"} {
		if got, err := design.WatchLines(t.Context(), file("w", content)); !slices.Equal(got, []string{"a b", "gäs"}) {
			t.Errorf("%q gave %q (%v)", content, got, err)
		}
	}
	if _, err := design.WatchLines(t.Context(), file("w", " \n")); err == nil {
		t.Error("an empty file was accepted")
	}
}

func TestBreakEvenWarnings(t *testing.T) {
	columns := []lp.Column{{Name: "buy"}, {Name: "use"}}
	var (
		plain    = &lp.Change{Name: "plain", Columns: columns[:1]}
		bundle   = &lp.Change{Name: "bundle", Columns: columns}
		withMain = &lp.Change{Name: "with main", Columns: columns, Main: "buy"}
		dearer   = &lp.Change{Name: "dearer", Costs: []lp.Entry{{Value: 1}}}
	)
	for _, c := range []struct {
		changes []*lp.Change
		want    string
	}{
		{[]*lp.Change{plain, withMain, dearer}, ""},
		{[]*lp.Change{{Invalid: "why"}}, ""},
		{[]*lp.Change{dearer}, "no candidate adds one"},
		{[]*lp.Change{dearer, bundle}, `can fill nothing: a scenario has a break-even cost only if it names one of its added columns as main, as in "main": "buy" for "bundle"`},
		{[]*lp.Change{bundle, withMain, bundle}, "leaves 2 scenarios empty"},
	} {
		warnings, err := design.BreakEvenWarnings(func(yield func(*lp.Change, error) bool) {
			for _, change := range c.changes {
				yield(change, nil)
			}
		})
		if got := strings.Join(warnings, "\n"); err != nil || !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("got %q (%v), want %q", got, err, c.want)
		}
	}
}
