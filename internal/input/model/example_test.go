package model_test

import (
	"fmt"
	"strings"

	"lpscreen/internal/input/model"
)

func ExampleRead() {
	m, err := model.Read("plan.lp", strings.NewReader(`
Maximize
 margin: 3 bread + 2 cake
Subject To
 oven: bread + 2 cake <= 8
General
 cake
End`))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(m.ColNames, m.Cost, m.RowNames, m.RowUpper)
	fmt.Println(m.Warnings[0])
	// Output:
	// [bread cake] [3 2] [oven] [8]
	// 1 integer column relaxed to continuous, such as "cake": all results are those of the LP relaxation
}
