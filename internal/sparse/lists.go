package sparse

// Lists holds a list of items for each key from zero on.
type Lists struct {
	Start, Items []int32
}

// Of returns the items of a key.
func (l *Lists) Of(key int32) []int32 { return l.Items[l.Start[key]:l.Start[key+1]] }

// GroupBy sorts items into a list per key, keeping their order. It calls each
// twice, and must be given the same pairs both times.
func GroupBy(keys int, each func(emit func(key, item int32))) *Lists {
	start := make([]int32, keys+2)
	each(func(key, _ int32) { start[key+2]++ })
	for k := 2; k < len(start); k++ {
		start[k] += start[k-1]
	}
	items := make([]int32, start[keys+1])
	each(func(key, item int32) {
		items[start[key+1]] = item
		start[key+1]++
	})
	return &Lists{Start: start[:keys+1], Items: items}
}

// Inverted returns the inverse of a permutation.
func Inverted(order []int32) []int32 {
	place := make([]int32, len(order))
	for k, v := range order {
		place[v] = int32(k)
	}
	return place
}
