package endtoend

import (
	"bytes"
	"crypto/rand"
	"os"
	"regexp"
	"strings"
	"testing"
)

// documented gives, for the SQL under each heading of docs/sql.md, a pattern for its rows.
var documented = map[string]string{
	"The best twenty":               `^1 bought_in_rolls unbounded Infinity \n2 focaccia optimal 9[56].*\n3 cinnamon_buns (.*\n){7}10 hotel_contract optimal -1[45]`,
	"What settled the candidates":   `^warm_start 5 4 [\d.]+ -?\d+\ndual_feasible 3 0 0.0 [1-9]\d*\ndual_shift 2 0 0.0 [1-9]`,
	"False alarms":                  `^flatbread [\d.]+ 16.00\nslow_rye [\d.]+ 42.00\n$`,
	"One candidate over time":       `^spring 1 96.00 [^\n]+\n$`,
	"What the base makes":           `^baguette (.*\n)*croissant between 20.00 0.00\n`,
	"The bottlenecks of the base":   `^LABOUR at_upper 24.00\n`,
	"Candidates without an optimum": `^bought_in_rolls unbounded .*bought_in_rolls\n$`,
	"Candidates without a result":   `^0\n$`,
	"The best across cases":         `^1 dearer (.*\n){6}7 contract -Infinity -Infinity -11\d\d.* short\n$`,
	"Watched values":                `^as planned price:LABOUR 24.00 .*\nnew line .*\nshort .*\n$`,
	"Did the night go well?":        `^0 0 0 \d\n$`,
}

func sqlOfTheDocs(t *testing.T) map[string]string {
	t.Helper()
	page, err := os.ReadFile("../../docs/sql.md")
	must(t, err)
	blocks := map[string]string{}
	for _, section := range regexp.MustCompile(`(?m)^#+ `).Split(string(page), -1) {
		heading, _, _ := strings.Cut(section, "\n")
		for _, block := range regexp.MustCompile("(?s)```sql\n(.*?)```").FindAllStringSubmatch(section, -1) {
			blocks[heading] += block[1]
		}
	}
	return blocks
}

func TestTheSQLOfTheDocs(t *testing.T) {
	s := newSite(t)
	s.worker()
	s.submit("spring", exampleCandidates, "--break-even", "--compare-cold", "--wait")
	file, flags := s.study()
	s.submit("study", file, append(flags, "--wait")...)
	blocks := sqlOfTheDocs(t)
	// Roles belong to the server, which other runs of this test share.
	role := "reader_" + strings.ToLower(rand.Text())
	s.exec(strings.ReplaceAll(blocks["A read-only role"], "lpscreen_reader", role))
	s.exec(blocks["Candidates from a table"])
	if len(blocks) != len(documented)+2 {
		t.Errorf("the page has SQL under %d headings, and this test knows %d", len(blocks), len(documented)+2)
	}

	reader, err := s.db.Acquire(t.Context())
	must(t, err)
	defer reader.Release()
	_, err = reader.Exec(t.Context(), `SET ROLE `+role)
	must(t, err)
	for heading, pattern := range documented {
		result := reader.Conn().PgConn().ExecParams(t.Context(), blocks[heading], nil, nil, nil, nil).Read()
		must(t, result.Err)
		var rows strings.Builder
		for _, row := range result.Rows {
			rows.Write(append(bytes.Join(row, []byte(" ")), '\n'))
		}
		if !regexp.MustCompile(pattern).MatchString(rows.String()) {
			t.Errorf("%s gives\n%s", heading, &rows)
		}
	}
	s.want(`SELECT count(*) FROM pg_class WHERE relnamespace = 'lpscreen'::regnamespace AND relkind IN ('r', 'v') AND (
		has_table_privilege('`+role+`', oid, 'SELECT') <> (relkind = 'v')
		OR has_table_privilege('`+role+`', oid, 'INSERT, UPDATE, DELETE, TRUNCATE')
		OR relkind = 'v' AND obj_description(oid, 'pg_class') IS NULL)`, "0")

	s.enqueue("submit", "bakery", "--from-table", "offers", "--wait").exits(0)
	s.want(`SELECT array_agg(round(gain)) FROM lpscreen.candidate_history WHERE candidate = 'focaccia' AND "case" IS NULL`, "{96,96}")
}
