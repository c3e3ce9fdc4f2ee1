package main

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lpscreen/internal/cli"
)

func TestASavedBaseAnswersAsItsModelDoes(t *testing.T) {
	saved := filepath.Join(t.TempDir(), "bakery.mps") // the name plays no part
	succeed(t, "solve", bakery, "--save", saved, "--format", "json").prints(`"status":"optimal"`)
	for _, line := range [][]string{
		{"screen", "", products, "--break-even"},
		{"screen", "", scenarios, "--method", "interior"},
		{"screen", "", scenarios, "--watch", "column:*"},
		{"explain", "", products, "focaccia"},
		{"ranges", ""},
	} {
		line[1] = bakery
		want := succeed(t, line...).stdout
		line[1] = saved
		if got := succeed(t, line...).stdout; got != want {
			t.Errorf("%q printed\n%s\nand from the model\n%s", line, got, want)
		}
	}
	succeed(t, "solve", saved, "--values").prints("objective 2280", "croissant")
}

func TestASavedBaseGoesThroughAPipe(t *testing.T) {
	piped := succeed(t, "solve", bakery, "--save", "-")
	piped.complains("objective 2280")
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	_, err := z.Write([]byte(piped.stdout))
	require(t, err)
	require(t, z.Close())
	for _, content := range []string{piped.stdout, packed.String()} {
		invoke(t, strings.NewReader(content), cli.ExitDone, "screen", "-", products).prints("focaccia optimal +96")
		invoke(t, strings.NewReader(content[:len(content)/2]), cli.ExitBadInput, "screen", "-", products).complains("standard input", "cut short")
	}
}

func TestASavedBaseKeepsTheWarningsOfItsModel(t *testing.T) {
	const model = "min\n obj: x\nst\n c: x >= 1.5\ngeneral\n x\nend\n"
	saved := invoke(t, strings.NewReader(model), cli.ExitDone, "solve", "-", "--save", "-").stdout
	invoke(t, strings.NewReader(saved), cli.ExitDone, "solve", "-").complains("warning", "integer")
}

func TestNothingIsSavedWithoutAnOptimum(t *testing.T) {
	folder := t.TempDir()
	saved := filepath.Join(folder, "plan.base")
	require(t, os.WriteFile(saved, []byte("old"), 0o600))
	got := invoke(t, strings.NewReader(infeasibleModel), cli.ExitBadInput, "solve", "-", "--save", saved)
	got.prints("status infeasible")
	got.complains("nothing was saved")
	invoke(t, nil, cli.ExitBadInput, "solve", saved, "--save", saved).complains("named twice")
	invoke(t, nil, cli.ExitBadInput, "solve", bakery, "--save", "").complains("needs the name of a file")
	if left, _ := os.ReadDir(folder); len(left) != 1 || contentOf(t, saved) != "old" {
		t.Errorf("refused runs left %v", left)
	}
}
