//go:build !linux

package bigpages

func prepare(uintptr) {}
