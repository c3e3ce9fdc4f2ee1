package extsort_test

import (
	"fmt"
	"strings"

	"lpscreen/internal/input/extsort"
)

func ExampleSorter() {
	var sorter extsort.Sorter
	defer sorter.Close()
	for _, line := range []string{"rye oven", "spelt flour", "rye flour"} {
		name, data, _ := strings.Cut(line, " ")
		if err := sorter.Add([]byte(name), []byte(data)); err != nil {
			fmt.Println(err)
		}
	}
	fmt.Println(sorter.Each(func(name, piece []byte, last bool) error {
		fmt.Println(string(name), string(piece), last)
		return nil
	}))
	// Output:
	// rye oven false
	// rye flour true
	// spelt flour true
	// <nil>
}
