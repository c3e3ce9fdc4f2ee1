//go:build !amd64

package sparse

import "lpscreen/internal/vec"

func dotsFor(vec.Set) dotsKernel { return dotsGo }
