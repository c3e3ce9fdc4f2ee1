// Package bigpages prepares the heap of a short-lived process that imports it. On
// a small model such a process spends much of its time in page faults and in
// collections of a tiny heap, most of all in a virtual machine.
//
// The work is done in init, and the package imports next to nothing, so that it
// runs before the libraries that allocate in theirs. It acts only on Linux.
package bigpages
