package endtoend

import (
	"compress/gzip"
	"io"
	"os"
	"strings"
	"testing"

	"lpscreen/internal/testserver"
)

// The file is a pg_dump of what release 1.0.0 stored, and never changes. It has the bakery,
// a finished batch, two that wait, and a paused schedule with a stored workbook.
func TestABackupOfTheFirstReleaseOpensWhole(t *testing.T) {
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
	s.exec(`CREATE VIEW public.view_columns AS SELECT table_name, column_name, ordinal_position, data_type
			FROM information_schema.columns JOIN information_schema.views USING (table_schema, table_name) WHERE table_schema = 'lpscreen';
		CREATE TABLE public.released_columns AS TABLE public.view_columns`)

	s.worker()
	s.enqueue("schedule", "run", "weekly", "--wait").exits(0)
	s.enqueue("status", "--wait").exits(0)
	s.enqueue("explain", "finished", "focaccia").exits(0).says("LABOUR")
	if rows := s.enqueue("results", "finished", "--top", "2", "--format", "csv").exits(0).rows(); !strings.HasPrefix(rows[2][0], "focaccia") {
		t.Errorf("the best are %q", rows)
	}
	s.want(`SELECT count(*) FROM (TABLE public.released_columns EXCEPT TABLE public.view_columns) lost`, "0")
	s.want(`SELECT (count(*), count(*) FILTER (WHERE status = 'failed')) FROM lpscreen.results`, "(40,0)")
	// The results stored then are the reference for those computed now.
	s.want(`SELECT count(*) FROM lpscreen.results old JOIN lpscreen.results new USING (candidate, status)
		WHERE old.batch = 'finished' AND new.batch <> 'finished' AND coalesce(abs(old.objective - new.objective), 0) < 1e-4`, "20")
}
