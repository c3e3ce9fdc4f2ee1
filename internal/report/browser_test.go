//go:build browser

package report

import (
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// inspector frames a page at a width, since the page itself may run no script. It lists
// the text that is shown, and any text that is cut off by the screen or by a scrolling table.
const inspector = `<!DOCTYPE html><meta charset="utf-8"><pre></pre>
<iframe style="width: %dpx; height: 9000px; border: 0" srcdoc="%s" onload="inspect(this.contentDocument)"></iframe>
<script>
function inspect(page) {
  const lines = [], range = page.createRange(), texts = page.createTreeWalker(page.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const text = texts.currentNode, parent = text.parentElement;
    range.selectNode(text);
    const box = range.getBoundingClientRect(), frame = (parent.closest('.scroll') || page.body).getBoundingClientRect();
    if (!text.data.trim() || !box.width || !parent.checkVisibility()) continue;
    lines.push((box.left < frame.left - 1 || box.right > frame.right + 1 ? 'CLIPPED ' : '') + text.data);
  }
  if (page.documentElement.scrollWidth > page.documentElement.clientWidth) lines.push('CLIPPED page');
  document.querySelector('pre').textContent = lines.join('\n');
}
</script>`

func shownInChromium(t *testing.T, page string, width int) string {
	t.Helper()
	folder := t.TempDir()
	file := filepath.Join(folder, "inspector.html")
	must(t, os.WriteFile(file, fmt.Appendf(nil, inspector, width, html.EscapeString(page)), 0o600))
	arguments := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--user-data-dir=" + filepath.Join(folder, "profile"), "--dump-dom", "file://" + file,
	}
	if os.Geteuid() == 0 { // Chromium does not start as root otherwise
		arguments = append(arguments, "--no-sandbox")
	}
	dom, err := exec.CommandContext(t.Context(), "chromium", arguments...).Output()
	if err != nil {
		t.Fatalf("this test needs chromium on the PATH: %v", err)
	}
	_, shown, _ := strings.Cut(string(dom), "<pre>")
	shown, _, _ = strings.Cut(shown, "</pre>")
	return html.UnescapeString(shown)
}

func TestNothingIsClippedInABrowser(t *testing.T) {
	long := changed(strings.Repeat("wind_north_", 5), 123456789)
	long.Activity, long.BreakEvenCost = long.Objective, long.ObjectiveChange
	plain := renderPage(t, Heading{Batch: "<b>spring</b>", Maximize: true, BaseObjective: 100}, append(append(everyOutcome(), long), knockouts()...)...)
	study := renderPage(t, studyHeading, studyResults()...)
	for _, width := range []int{1200, 390} {
		// The level and the break-even cost of rye are 15 and 17.6.
		shown := shownInChromium(t, plain, width) + shownInChromium(t, study, width)
		wantParts(t, shown, "<b>spring</b>", "\n15\n17.6\n", "123,456,789", "knockout-0 and 99 others", "Losses by size", "50 (-5)")
		wantNone(t, shown, "CLIPPED", "knockout-3, ")
	}
}
