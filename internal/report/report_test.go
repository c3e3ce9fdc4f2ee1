package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

type result = sensitivity.Result

var awkwardNames = []string{
	"=1+1", "+SUM(A1)", "-2+3", "@x", " =1", "\t=1", "'=1", "a;=1", `<script>alert("x")</script>`, "a,b\n\"c\"\r", "&amp;",
	"\x1b[2J", "\u009b2J", "\u202eevil", "_x0041_", "007", "-5", "1e5", "it's", "'tis", "호밀빵", `back\slash`, " spaced ",
}

func changed(name string, change float64) result {
	return result{
		Candidate: name, Status: lp.Optimal, Branch: sensitivity.WarmStart, Iterations: 5,
		Objective: sensitivity.Some(100 + change), ObjectiveChange: sensitivity.Some(change), ReducedCost: sensitivity.Some(change / 4),
	}
}

func awkwardResults() (results []result) {
	for _, name := range awkwardNames {
		results = append(results, changed(name, -1.5), result{Candidate: name, Status: lp.Invalid, Message: name})
	}
	return results
}

// feed reuses one result, as the store does.
func feed(t *testing.T, w Writer, results []result) {
	t.Helper()
	var reused result
	for _, reused = range results {
		must(t, w.Write(&reused))
	}
	must(t, w.Close())
}

func render(t *testing.T, heading Heading, options Options, results ...result) string {
	t.Helper()
	var out bytes.Buffer
	feed(t, NewWriter(&out, heading, options), results)
	return out.String()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func records(t *testing.T, text string) [][]string {
	t.Helper()
	all, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	return all[1:]
}

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func wantInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		_, rest, found := strings.Cut(text, part)
		if !found {
			t.Fatalf("no %q in:\n%s", part, text)
		}
		text = rest
	}
}

func wantNone(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q in:\n%s", part, text)
		}
	}
}

func squeezed(text string) string { return strings.Join(strings.Fields(text), " ") }

func wantPrintable(t *testing.T, text string) {
	t.Helper()
	if strings.ContainsAny(text, "\x1b\r\t\u009b\u202e") {
		t.Errorf("control characters in %q", text)
	}
}

var full = result{
	Candidate: "rye", Status: lp.Optimal, Branch: sensitivity.WarmStart,
	Objective: sensitivity.Some(-1234567.25), ObjectiveChange: sensitivity.Some(-0.1), Activity: sensitivity.Some(200.0),
	ReducedCost: sensitivity.Some(math.Copysign(0, -1)), BreakEvenCost: sensitivity.Some(math.Inf(-1)),
	Iterations: 7, Pivots: sensitivity.Some(0), ColdIterations: sensitivity.Some(19), StartFeasible: sensitivity.Some(false),
	PrimalResidual: sensitivity.Some(1e-12), DualResidual: sensitivity.Some(0.0), Gap: sensitivity.Some(2.5e-9), Seconds: 0.5,
}

func TestLayoutsAreFixed(t *testing.T) {
	failed := result{Candidate: "oat", Status: lp.Failed, Message: "too slow"}
	for format, want := range map[Format]string{
		CSV: "candidate,status,branch,objective,objective_change,activity,reduced_cost,iterations,pivots,cold_iterations," +
			"start_feasible,primal_residual,dual_residual,gap,seconds,message,break_even_cost\n" +
			"rye,optimal,warm_start,-1234567.25,-0.1,200,0,7,0,19,false,1e-12,0,2.5e-09,0.5,,-Infinity\n" +
			"oat,failed,,,,,,0,,,,,,,0,too slow,\n",
		JSONL: `{"candidate":"rye","status":"optimal","branch":"warm_start","objective":-1234567.25,"objective_change":-0.1,` +
			`"activity":200,"reduced_cost":0,"iterations":7,"pivots":0,"cold_iterations":19,"start_feasible":false,` +
			`"primal_residual":1e-12,"dual_residual":0,"gap":2.5e-09,"seconds":0.5,"message":null,"break_even_cost":"-Infinity"}` + "\n" +
			`{"candidate":"oat","status":"failed","branch":null,"objective":null,"objective_change":null,` +
			`"activity":null,"reduced_cost":null,"iterations":0,"pivots":null,"cold_iterations":null,"start_feasible":null,` +
			`"primal_residual":null,"dual_residual":null,"gap":null,"seconds":0,"message":"too slow","break_even_cost":null}` + "\n",
	} {
		if got := render(t, Heading{}, Options{Format: format}, full, failed); got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", format, got, want)
		}
	}
}

func TestNumbersKeepFullPrecision(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		for _, x := range []float64{math.Float64frombits(random.Uint64()), random.NormFloat64() * math.Pow10(random.IntN(30)-10)} {
			text := string(appendExact(nil, x))
			if back, err := strconv.ParseFloat(text, 64); lp.Finite(x) && (err != nil || back != x || !json.Valid([]byte(text))) {
				t.Fatalf("%v was written as %s", x, text)
			}
		}
	}
}

func TestNumbersForPeople(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 100: "100", -1234.5: "-1,234.5", 999999.96: "1,000,000", 123456789.4: "123,456,789",
		0.000123456789: "0.000123457", 1.23456e-9: "1.23e-09", 2e20: "2e+20", math.Inf(1): "Infinity",
	} {
		if got := readable(x); got != want {
			t.Errorf("%v is %s, want %s", x, got, want)
		}
	}
}

func TestCSVDefusesOnlyFormulas(t *testing.T) {
	defused := awkwardNames[:7]
	for k, record := range records(t, render(t, Heading{}, Options{Format: CSV}, awkwardResults()...)) {
		want := awkwardNames[k/2]
		if slices.Contains(defused, want) {
			want = "'" + want
		}
		if record[0] != want || (k%2 == 0 && record[4] != "-1.5") || (k%2 == 1 && record[15] != want) {
			t.Errorf("%q, want the name %q", record, want)
		}
	}
	wantParts(t, render(t, Heading{}, Options{Format: CSV}, changed("a;=1", 1)), `"a;=1"`)
}

func TestJSONKeepsText(t *testing.T) {
	decoder := json.NewDecoder(strings.NewReader(render(t, Heading{}, Options{Format: JSONL}, awkwardResults()...)))
	for _, want := range awkwardResults() {
		var got struct{ Candidate, Message string }
		if must(t, decoder.Decode(&got)); got.Candidate != want.Candidate || got.Message != want.Message {
			t.Errorf("%q, want %q", got, want.Candidate)
		}
	}
}

func TestNothingSteersATerminal(t *testing.T) {
	for _, format := range []Format{Table, CSV, JSONL} {
		wantPrintable(t, render(t, Heading{Base: "\x1b[2J"}, Options{Format: format, Terminal: true}, awkwardResults()...))
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteErrorsAreReported(t *testing.T) {
	writers := []Writer{NewPage(fullDisk{}, Heading{}, 0)}
	for _, format := range []Format{Table, CSV, JSONL, Workbook} {
		writers = append(writers, NewWriter(fullDisk{}, Heading{}, Options{Format: format}))
	}
	for _, w := range writers {
		if err := errors.Join(w.Write(&full), w.Close()); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%T: %v", w, err)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	writers := map[string]Writer{"page": NewPage(io.Discard, Heading{}, 0)}
	for _, format := range []Format{Table, CSV, JSONL, Workbook} {
		writers[string(format)] = NewWriter(io.Discard, Heading{}, Options{Format: format})
	}
	for name, w := range writers {
		b.Run(name, func(b *testing.B) {
			random, r := rand.New(rand.NewPCG(1, 2)), changed("rye", 0)
			for b.Loop() {
				r.ObjectiveChange.Value, r.ReducedCost.Value = min(0, random.NormFloat64()+1), random.Float64()
				if err := w.Write(&r); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
