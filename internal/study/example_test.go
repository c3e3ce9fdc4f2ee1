package study_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"lpscreen/internal/input/model"
	"lpscreen/internal/sensitivity"
	"lpscreen/internal/study"
)

// The oven and the proofer are both full. An hour less of either loses bread, and an hour more of one gains none.
func ExampleRanges() {
	ctx := context.Background()
	bakery, err := model.Read("bakery.lp", strings.NewReader("max\n margin: 30 bread\nst\n oven: bread <= 8\n proofer: 2 bread <= 16\nend\n"))
	if err != nil {
		log.Fatal(err)
	}
	base, err := sensitivity.NewBase(ctx, bakery, sensitivity.BaseOptions{})
	if err != nil {
		log.Fatal(err)
	}
	ranges, err := study.Ranges(ctx, base, study.RangeOptions{Rows: []int32{0, 1}})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range ranges {
		fmt.Printf("%s at %v: %v down to %v, %v up to %v\n", r.Name, r.Value, r.Down.Slope, r.Down.Until, r.Up.Slope, r.Up.Until)
	}
	// Output:
	// oven at 8: 30 down to 0, 0 up to +Inf
	// proofer at 16: 15 down to 0, 0 up to +Inf
}
