package input

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text)) // into memory
	_ = w.Close()
	return packed.String()
}

type savedForm func(text string) string

func replacing(pairs ...string) savedForm { return strings.NewReplacer(pairs...).Replace }

func encodedAs(e encoding.Encoding) savedForm {
	return func(text string) string {
		text, _ = e.NewEncoder().String(text) // the example fits every encoding
		return text
	}
}

// textForms are the ways in which any text may be saved.
func textForms() map[string]savedForm {
	return map[string]savedForm{
		"as it is":          replacing(),
		"BOM":               encodedAs(unicode.UTF8BOM),
		"UTF-16":            encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 big-endian": encodedAs(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 unmarked":   encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-32":            encodedAs(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":      encodedAs(charmap.Windows1252),
		"CRLF":              replacing("\n", "\r\n"),
		"CR":                replacing("\n", "\r"),
		"blank lines":       replacing("\n", " \n\n \t\n"),
		"no final line end": strings.TrimSpace,
		"Ctrl-Z":            func(text string) string { return text + "\x1a" },
		"gzip":              gzipped,
	}
}

func csvForms() map[string]savedForm {
	forms := textForms()
	forms["semicolons"] = replacing(",", ";")
	forms["tabs"] = replacing(",", "\t")
	forms["decimal commas"] = replacing(",", ";", ".", ",")
	forms["quoted decimal commas"] = func(text string) string {
		return `"` + strings.TrimSuffix(replacing(",", `","`, ".", ",", "\n", "\"\n\"")(text), `"`)
	}
	forms["stray spaces"] = replacing(",", " ,\u00a0")
	forms["empty rows and columns"] = replacing("\n", ",,\n,,,\n")
	forms["profit"] = func(text string) string { return strings.Replace(text, ",cost,", ",profit,", 1) }
	forms["title"] = func(text string) string { return "sep=,\n[Draft] Candidates; cost in \"euros\nName,Bakery\n\n" + text }
	for name, change := range map[string]savedForm{"upper-case header": strings.ToUpper, "lower-case header": strings.ToLower} {
		forms[name] = func(text string) string {
			header, rest, _ := strings.Cut(text, "\n")
			return change(header) + "\n" + rest
		}
	}
	return forms
}

// accented gives a row and two candidates of the example names that tell encodings apart.
func accented(text string) string {
	return replacing("BUTTER", "CRÈME", "danish", "wienerbrød", "small_fridge", "Kühlschrank")(text)
}

func TestExampleIsTheSameInEveryForm(t *testing.T) {
	m := mustReadModel(t, accented(example(t, "bakery.mps")))
	for _, files := range [][]string{{"candidates.csv", "candidates-wide.csv", "candidates.jsonl"}, {"scenarios.csv", "scenarios.jsonl"}} {
		want, _ := mustReadCandidates(t, m, accented(example(t, files[0])), Options{})
		for _, file := range files {
			forms := textForms()
			if strings.HasSuffix(file, ".csv") {
				forms = csvForms()
			}
			for name, form := range forms {
				t.Run(file+"/"+name, func(t *testing.T) {
					if got, _ := mustReadCandidates(t, m, form(accented(example(t, file))), Options{}); got != want {
						t.Errorf("got  %s\nwant %s", got, want)
					}
				})
			}
		}
	}
}

func TestExampleIsTheSameAsTableAndWorkbook(t *testing.T) {
	m := mustReadModel(t, example(t, "bakery.mps"))
	for _, file := range []string{"candidates.csv", "candidates-wide.csv", "scenarios.csv"} {
		want, _ := mustReadCandidates(t, m, example(t, file), Options{})
		records, err := csv.NewReader(strings.NewReader(example(t, file))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		rows := func(yield func([]string, error) bool) {
			for _, record := range records[1:] {
				if !yield(record, nil) {
					return
				}
			}
		}
		table, err := ReadTable(t.Context(), "table", records[0], rows, m, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := describeAll(t, m, table); got != want {
			t.Errorf("%s as a table:\ngot  %s\nwant %s", file, got, want)
		}
		workbooks := []string{saved(t, newWorkbook(t, example(t, file)))}
		if file != "scenarios.csv" {
			workbooks = append(workbooks, example(t, "candidates.xlsx"))
		}
		for _, workbook := range workbooks {
			if got, _ := mustReadCandidates(t, m, workbook, Options{}); got != want {
				t.Errorf("%s as a workbook:\ngot  %s\nwant %s", file, got, want)
			}
		}
	}
}

func TestModelIsTheSameInEveryForm(t *testing.T) {
	for _, text := range []string{accented(example(t, "bakery.mps")), lines(plan)} {
		want := algebra(mustReadModel(t, text))
		for name, form := range textForms() {
			if got := algebra(mustReadModel(t, form(text))); got != want {
				t.Errorf("%s:\ngot  %s\nwant %s", name, got, want)
			}
		}
	}
}
