package candidates

import (
	"encoding/csv"
	"strings"
	"testing"

	"lpscreen/internal/input/inputtest"
)

func csvForms() map[string]inputtest.SavedForm {
	forms := inputtest.TextForms()
	forms["semicolons"] = inputtest.Replacing(",", ";")
	forms["tabs"] = inputtest.Replacing(",", "\t")
	forms["decimal commas"] = inputtest.Replacing(",", ";", ".", ",")
	forms["quoted decimal commas"] = func(text string) string {
		return `"` + strings.TrimSuffix(inputtest.Replacing(",", `","`, ".", ",", "\n", "\"\n\"")(text), `"`)
	}
	forms["stray spaces"] = inputtest.Replacing(",", " ,\u00a0")
	forms["empty rows and columns"] = inputtest.Replacing("\n", ",,\n,,,\n")
	forms["cost"] = func(text string) string { return strings.Replace(text, ",profit,", ",cost,", 1) }
	forms["Markdown fence"] = func(text string) string { return "```csv\n" + text + "```\n" }
	forms["title"] = func(text string) string { return "sep=,\n[Draft] Candidates; cost in \"euros\nName,Bakery\n\n" + text }
	for name, change := range map[string]inputtest.SavedForm{"upper-case header": strings.ToUpper, "lower-case header": strings.ToLower} {
		forms[name] = func(text string) string {
			header, rest, _ := strings.Cut(text, "\n")
			return change(header) + "\n" + rest
		}
	}
	return forms
}

func TestExampleIsTheSameInEveryForm(t *testing.T) {
	m := mustReadBase(t, inputtest.Accented(inputtest.Example(t, "bakery.mps")))
	for _, files := range [][]string{{"candidates.csv", "candidates-wide.csv", "candidates.jsonl"}, {"scenarios.csv", "scenarios.jsonl"}} {
		want, _ := mustReadCandidates(t, m, inputtest.Accented(inputtest.Example(t, files[0])), Options{})
		for _, file := range files {
			forms := inputtest.TextForms()
			if strings.HasSuffix(file, ".csv") {
				forms = csvForms()
			}
			for name, form := range forms {
				t.Run(file+"/"+name, func(t *testing.T) {
					if got, _ := mustReadCandidates(t, m, form(inputtest.Accented(inputtest.Example(t, file))), Options{}); got != want {
						t.Errorf("got  %s\nwant %s", got, want)
					}
				})
			}
		}
	}
}

func TestExampleIsTheSameAsTableAndWorkbook(t *testing.T) {
	m := mustReadBase(t, inputtest.Example(t, "bakery.mps"))
	for _, file := range []string{"candidates.csv", "candidates-wide.csv", "scenarios.csv"} {
		want, _ := mustReadCandidates(t, m, inputtest.Example(t, file), Options{})
		records, err := csv.NewReader(strings.NewReader(inputtest.Example(t, file))).ReadAll()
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
		workbooks := []string{saved(t, newWorkbook(t, inputtest.Example(t, file)))}
		if file != "scenarios.csv" {
			workbooks = append(workbooks, inputtest.Example(t, "candidates.xlsx"))
		}
		for _, workbook := range workbooks {
			if got, _ := mustReadCandidates(t, m, workbook, Options{}); got != want {
				t.Errorf("%s as a workbook:\ngot  %s\nwant %s", file, got, want)
			}
		}
	}
}
