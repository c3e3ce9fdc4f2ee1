package endtoend

import (
	"compress/gzip"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"lpscreen/internal/testserver"
)

// releasedSite has a database that release 1.0.0 stored. The file is its pg_dump, and never changes.
// It has the bakery, a finished batch, two that wait, and a paused schedule with a stored workbook.
func releasedSite(t *testing.T) *site {
	t.Helper()
	t.Parallel()
	s := emptySite(t, testserver.Database(t))
	file, err := os.Open("testdata/release-1.0.0.sql.gz")
	must(t, err)
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	must(t, err)
	dump, err := io.ReadAll(unpacked)
	must(t, err)
	s.exec(string(dump))
	return s
}

func TestMigrationOnlyAddsColumnsToTheViews(t *testing.T) {
	s := releasedSite(t)
	s.exec(`CREATE VIEW public.view_columns AS SELECT table_name, column_name, ordinal_position, data_type, collation_name
			FROM information_schema.columns JOIN information_schema.views USING (table_schema, table_name) WHERE table_schema = 'lpscreen';
		CREATE TABLE public.released_columns AS TABLE public.view_columns;
		CREATE VIEW public.users_own AS SELECT * FROM lpscreen.results JOIN lpscreen.batches USING (batch, base, base_version)`)
	contents := map[string]string{}
	for view := range strings.FieldsSeq(s.value(`SELECT string_agg(DISTINCT table_name, ' ') FROM public.released_columns`)) {
		columns := s.value(`SELECT string_agg(quote_ident(column_name), ', ') FROM public.released_columns WHERE table_name = '` + view + `'`)
		query := `SELECT string_agg(v::text, ' ' ORDER BY v::text) FROM (SELECT ` + columns + ` FROM lpscreen.` + view + `) v`
		contents[query] = s.value(query)
	}
	if len(contents) != 13 {
		t.Fatalf("the release has %d views", len(contents))
	}

	s.enqueue("status").exits(0)
	s.want(`SELECT count(*) FROM (TABLE public.released_columns EXCEPT TABLE public.view_columns) lost`, "0")
	for query, before := range contents {
		s.want(query, before)
	}
	s.want(`SELECT (count(*), count("case")) FROM lpscreen.results JOIN public.users_own USING (batch, candidate)`, "(10,0)")
}

func TestABackupOfTheFirstReleaseOpensWhole(t *testing.T) {
	s := releasedSite(t)
	const methods = `SELECT string_agg(method, ' ' ORDER BY batch) FROM lpscreen.batches WHERE schedule IS NULL`
	before, scheduled := s.value(methods), s.value(`SELECT method FROM lpscreen.schedules`)
	s.worker()
	s.want(`SELECT method FROM lpscreen.batches WHERE batch = '`+s.runSchedule("weekly", 0)+`'`, scheduled)
	s.enqueue("status", "--wait").exits(0)
	s.want(methods, before)
	s.enqueue("explain", "finished", "focaccia").exits(0).says("LABOUR")
	if rows := s.enqueue("results", "finished", "--top", "2", "--format", "csv").exits(0).rows(); !strings.HasPrefix(rows[2][0], "focaccia") {
		t.Errorf("the best are %q", rows)
	}
	s.want(`SELECT (count(*), count(*) FILTER (WHERE status = 'failed')) FROM lpscreen.results`, "(40,0)")
	// The results stored then are the reference for those computed now.
	s.want(`SELECT count(*) FROM lpscreen.results old JOIN lpscreen.results new USING (candidate, status)
		WHERE old.batch = 'finished' AND new.batch <> 'finished' AND coalesce(abs(old.objective - new.objective), 0) < 1e-4`, "20")
}

func TestAScriptOfTheFirstReleaseCanBeRepeated(t *testing.T) {
	s := releasedSite(t)
	s.enqueue("base", "add", "bakery", bakery).exits(0).says("version 1 unchanged")
	s.submit("finished", exampleCandidates, "--break-even").says("submitted before")
	s.submit("scenarios", "../../examples/scenarios.jsonl").says("submitted before")
	s.enqueue("submit", "bakery", exampleCandidates, "--name", "finished", "--break-even", "--method", "auto").exits(2).says("another method")
	s.submit("new", exampleCandidates)
	s.want(`SELECT string_agg(method, ' ' ORDER BY batch) FROM lpscreen.batches WHERE batch IN ('finished', 'new')`, "interior auto")
}

// The statements are those with which a worker of the first release begins each write.
func TestMigrationWaitsForAnOldWorkersWriteAndRefusesItsNext(t *testing.T) {
	s := releasedSite(t)
	old, err := s.db.BeginTx(t.Context(), pgx.TxOptions{BeginQuery: `BEGIN; SELECT lpscreen.require_schema(2)`})
	must(t, err)
	defer old.Rollback(t.Context())
	upgrade := s.enqueue("status")
	s.awaitBlocked("lpscreen.schema_version")
	next := make(chan error, 1)
	go func() {
		_, err := s.db.Exec(t.Context(), `SELECT lpscreen.require_schema(2)`)
		next <- err
	}()
	s.await(`SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`, "2")
	_, err = old.Exec(t.Context(), `UPDATE lpscreen.result SET seconds = 0; UPDATE lpscreen.batch SET done = done`)
	must(t, err)
	must(t, old.Commit(t.Context()))
	upgrade.exits(0)
	if err := <-next; err == nil || !strings.Contains(err.Error(), "knows version 2") {
		t.Errorf("the write that waited gave %v", err)
	}
}
