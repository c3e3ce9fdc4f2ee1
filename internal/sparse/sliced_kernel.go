package sparse

import "lpscreen/internal/vec"

type dotsKernel func(slices []slice, index []int32, value, dst, x []float64, subtract bool)

// dots is the fastest twin of dotsGo that this processor runs. The assembly checks no bounds.
var dots = dotsFor(vec.Best())

// dotsGo computes the product of each line with x, and stores it in dst or
// subtracts it from dst. A slice may read the results of earlier ones.
func dotsGo(slices []slice, index []int32, value, dst, x []float64, subtract bool) {
	for k := range slices {
		s := &slices[k]
		var a, b, c, d float64
		for range max(s.steps, -s.steps) {
			i, v := index[:sliceLanes], value[:sliceLanes]
			a, b, c, d = a+v[0]*x[i[0]], b+v[1]*x[i[1]], c+v[2]*x[i[2]], d+v[3]*x[i[3]]
			index, value = index[sliceLanes:], value[sliceLanes:]
		}
		switch out := &s.out; {
		case s.steps < 0 && subtract:
			dst[out[0]] -= a + c + (b + d)
		case s.steps < 0:
			dst[out[0]] = a + c + (b + d)
		case subtract:
			dst[out[0]], dst[out[1]], dst[out[2]], dst[out[3]] = dst[out[0]]-a, dst[out[1]]-b, dst[out[2]]-c, dst[out[3]]-d
		default:
			dst[out[0]], dst[out[1]], dst[out[2]], dst[out[3]] = a, b, c, d
		}
	}
}
