// Package bigpages backs the start of the heap with transparent huge pages. A job of
// some tens of milliseconds otherwise spends a tenth of its time in page faults, most of
// all in a virtual machine. BenchmarkProcess shows the gain. It acts only on Linux.
package bigpages

import "sync"

// WorthwhileInput is the size of an input file, in bytes, from which Prepare repays its 2 ms.
const WorthwhileInput = 8 << 10

var once sync.Once

// The heap that is advised is heapPerByte for each byte of the input, within these limits. Beyond it, it goes on in small pages.
const (
	heapPerByte         = 24
	leastHeap, mostHeap = 96 << 20, 1 << 30
)

// Prepare should come before the large allocations of a process, with the size of its model. Further calls do nothing.
func Prepare(inputBytes int64) {
	once.Do(func() { prepare(uintptr(min(max(leastHeap, heapPerByte*inputBytes), mostHeap))) })
}
