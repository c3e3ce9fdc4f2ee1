// Package bigpages backs the start of the heap with transparent huge pages. A job of
// some tens of milliseconds otherwise spends a tenth of its time in page faults, most of
// all in a virtual machine. BenchmarkProcess shows the gain. It acts only on Linux.
package bigpages

import "sync"

// WorthwhileInput is the size of an input file, in bytes, from which Prepare repays its 2 ms.
const WorthwhileInput = 8 << 10

var once sync.Once

// Prepare should come before the large allocations of a process. Further calls do nothing.
func Prepare() { once.Do(prepare) }
