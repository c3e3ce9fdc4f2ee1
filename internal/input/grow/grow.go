// Package grow enlarges the slices that a reader fills without knowing their final size.
package grow

// Room doubles the capacity of a full slice, where append would add a quarter
// and so copy a large slice five times over.
func Room[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]T, 0, max(64, len(s)+n, 2*cap(s))), s...)
}
