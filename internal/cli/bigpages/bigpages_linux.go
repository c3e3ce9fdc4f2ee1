package bigpages

import (
	"runtime"
	"runtime/debug"
	"syscall"
	"unsafe"
)

const (
	ballastBytes = 16 << 20
	chunkBytes   = 4 << 20 // the runtime maps its heap in aligned chunks of this size
)

// ballast is never touched, so it takes no memory. It counts as live all the same,
// which spaces out the collections of a small heap and leaves a large one as it is.
var ballast []byte

// The runtime maps the heap anew as it grows, which drops earlier advice. So grow it
// first with an untouched block, advise the kernel, and collect the block.
func prepare(advisedBytes uintptr) {
	threads := runtime.GOMAXPROCS(1)  // or the collector starts a worker for each core
	percent := debug.SetGCPercent(-1) // or the block sets off a collection of its own
	block := make([]byte, advisedBytes)
	ballast = make([]byte, ballastBytes)
	address := uintptr(unsafe.Pointer(&block[0]))
	start := address &^ (chunkBytes - 1)
	// The advice changes no content, and a kernel that declines only loses the gain.
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, address-start+advisedBytes, syscall.MADV_HUGEPAGE)
	runtime.KeepAlive(block)
	runtime.GC()
	runtime.KeepAlive(ballast)
	debug.SetGCPercent(percent)
	runtime.GOMAXPROCS(threads)
}
