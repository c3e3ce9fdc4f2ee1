package bigpages

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

const childVariable = "BIGPAGES_CHILD"

var kept [][]byte

// TestMain lets the test binary serve as a short job that fills 40 MB of heap.
func TestMain(m *testing.M) {
	switch os.Getenv(childVariable) {
	case "":
		os.Exit(m.Run())
	case "prepared":
		Prepare(0)
	}
	for range 160 {
		kept = append(kept, slices.Repeat([]byte{1}, 256<<10))
	}
}

// Prepare relies on the runtime to reuse the collected block without mapping it anew.
func TestLaterAllocationsLieInAdvisedMemory(t *testing.T) {
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("NOT tested: this kernel has no transparent huge pages")
	}
	Prepare(0)
	kept = append(kept, slices.Repeat([]byte{1}, 32<<20))
	address := uintptr(unsafe.Pointer(&kept[len(kept)-1][16<<20]))
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Fatal(err)
	}
	inside := false
	for line := range strings.Lines(string(maps)) {
		var from, to uintptr
		if _, err := fmt.Sscanf(line, "%x-%x ", &from, &to); err == nil {
			inside = from <= address && address < to
		} else if inside && strings.HasPrefix(line, "VmFlags:") && slices.Contains(strings.Fields(line), "hg") {
			return
		}
	}
	t.Fatal("the mapping of a new allocation is not advised to use huge pages")
}

func BenchmarkProcess(b *testing.B) {
	self, err := os.Executable()
	if err != nil {
		b.Fatal(err)
	}
	for _, way := range []string{"plain", "prepared"} {
		b.Run(way, func(b *testing.B) {
			for b.Loop() {
				child := exec.Command(self)
				child.Env = append(os.Environ(), childVariable+"="+way)
				if err := child.Run(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
