package migrations

import (
	"crypto/sha256"
	"fmt"
	"testing"
)

// Users' databases have run these files and will not run them again.
func TestReleasedMigrationsNeverChange(t *testing.T) {
	for name, want := range map[string]string{
		"00001_tables.sql": "fb3653bca626ebfec7aa36ec898426ff289dd467e139e598c337583522ba72c4",
		"00002_views.sql":  "9394eeb4e24f141df40aab0f86d06edb3651947d04b04d82cb78adb7e494fc64",
	} {
		data, err := Files.ReadFile(name)
		if got := fmt.Sprintf("%x", sha256.Sum256(data)); err != nil || got != want {
			t.Errorf("%s has the hash %s (%v): put the change in a new file", name, got, err)
		}
	}
}

func TestLatestIsTheLastFile(t *testing.T) {
	files, err := Files.ReadDir(".")
	if err != nil || len(files) != Latest || files[Latest-1].Name()[:5] != fmt.Sprintf("%05d", Latest) {
		t.Errorf("Latest is %d, and the files are %v (%v)", Latest, files, err)
	}
}
